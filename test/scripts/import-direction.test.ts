import { ESLint } from 'eslint';
import tseslint from 'typescript-eslint';
import { expect, test } from 'vitest';

const IMPORT_RULES = ['tarsier/import-direction', 'no-restricted-imports'];

// The files below do not exist, so the type checker knows nothing of them.
const eslint = new ESLint({
  overrideConfig: tseslint.configs.disableTypeChecked,
  ruleFilter: ({ ruleId }) => IMPORT_RULES.includes(ruleId),
});

test.each([
  ['renderer/ui/b.tsx', "import '../../shared/c.js'", true],
  ['renderer/ui/b.tsx', "import '../../electron/library/index.js'", false],
  ['renderer/ui/b.tsx', "import 'node:path'", false],
  ['renderer/ui/b.tsx', "import '../features/edit/index.js'", false],
  ['renderer/state/b.ts', "import type { A } from '../app/a.js'", false],
  ['renderer/app/b.tsx', "import '../features/edit/index.js'", true],
  ['renderer/app/b.tsx', "import '../features/edit/a.js'", false],
  ['renderer/features/edit/a/b.tsx', "import '../c.js'", true],
  ['renderer/features/edit/b.tsx', "import '../browser/index.js'", false],
  ['shared/a.ts', "export * from '../renderer/b.js'", false],
  ['electron/main/a.ts', "await import('../engine/read/index.js')", false],
  ['electron/main/a.ts', "import { app } from 'electron'", true],
  ['electron/main/a.ts', "import { ipcMain } from 'electron'", false],
  ['electron/cli/a.ts', "import '../engine/verbs/list/index.js'", true],
  ['electron/cli/a.ts', "import '../engine/verbs/list/list.js'", false],
  ['electron/cli/a.ts', "import '../worker/b.js'", false],
  ['electron/engine/verbs/list/a.ts', "import '../../checks/b.js'", true],
  ['electron/engine/verbs/list/a.ts', "import '../cat/index.js'", false],
  ['electron/engine/write/a.ts', "import '../read/b.js'", true],
  ['electron/engine/read/a.ts', "import '../write/b.js'", false],
  ['electron/engine/checks/a.ts', "import '../io/disk.js'", false],
  ['electron/engine/formats/tar/a.ts', "import '../../base/error.js'", true],
  ['electron/engine/formats/tar/a.ts', "import '../../io/disk.js'", false],
  ['electron/engine/formats/tar/a.ts', "import '../../../library/index.js'", false],
  ['electron/engine/unlisted/a.ts', "import '../base/error.js'", false],
  ['electron/engine/read/a.ts', "import '../unlisted/b.js'", false],
  ['electron/engine/io/a.ts', "import 'electron'", false],
  ['electron/engine/io/a.ts', "import { open } from 'node:fs/promises'", false],
  ['electron/engine/io/a.ts', "import type { Stats } from 'node:fs'", true],
])('in %s, is `%s` allowed? %s', async (filePath, code, isAllowed) => {
  const [{ messages }] = await eslint.lintText(code, { filePath });
  expect(messages.map(({ ruleId }) => IMPORT_RULES.includes(ruleId!))).toEqual(
    isAllowed ? [] : [true],
  );
});

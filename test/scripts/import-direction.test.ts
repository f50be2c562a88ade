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
  ['renderer/a/b.tsx', "import '../../shared/c.js'", true],
  ['renderer/a/b.tsx', "import '../../electron/library/index.js'", false],
  ['renderer/a/b.tsx', "import 'node:path'", false],
  ['shared/a.ts', "export * from '../renderer/b.js'", false],
  ['electron/main/a.ts', "await import('../engine/index.js')", false],
  ['electron/main/a.ts', "import { app } from 'electron'", true],
  ['electron/main/a.ts', "import { ipcMain } from 'electron'", false],
  ['electron/cli/a.ts', "import '../engine/tar/b.js'", true],
  ['electron/cli/a.ts', "import '../worker/b.js'", false],
  ['electron/engine/archive/a.ts', "import '../checks/b.js'", true],
  ['electron/engine/tar/a.ts', "import '../error.js'", true],
  ['electron/engine/tar/a.ts', "import '../archive/b.js'", false],
  ['electron/engine/a.ts', "import 'electron'", false],
  ['electron/engine/a.ts', "import { open } from 'node:fs/promises'", false],
  ['electron/engine/a.ts', "import type { Stats } from 'node:fs'", true],
])('in %s, is `%s` allowed? %s', async (filePath, code, isAllowed) => {
  const [{ messages }] = await eslint.lintText(code, { filePath });
  expect(messages.map(({ ruleId }) => IMPORT_RULES.includes(ruleId!))).toEqual(
    isAllowed ? [] : [true],
  );
});

import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';
import { importDirection } from './scripts/import-direction.mjs';

const ENGINE = 'electron/engine';

/** @param {string[]} folders */
const engine = (...folders) => ['shared', ...folders.map((folder) => `${ENGINE}/${folder}`)];

const BELOW_READ = ['formats', 'compression', 'checks', 'model', 'io', 'base'];
/** A front enters the engine through a folder's index file, and never past it. */
const FRONT = engine('*/index.js', 'verbs/*/index.js', 'formats/*/index.js');
const KIT = ['renderer/ui', 'renderer/ipc', 'shared', 'assets'];

/** What each folder may import besides itself. All else is denied. */
const LAYERS = {
  shared: [],
  [`${ENGINE}/base`]: engine(),
  [`${ENGINE}/model`]: engine('base'),
  [`${ENGINE}/io`]: engine('base'),
  [`${ENGINE}/checks`]: engine('model', 'base'),
  [`${ENGINE}/compression`]: engine('io', 'base'),
  [`${ENGINE}/formats`]: engine('formats', 'model', 'io', 'base'),
  [`${ENGINE}/formats/tar`]: engine('formats/format.js', 'model', 'base'),
  [`${ENGINE}/formats/zip`]: engine('formats', 'compression', 'model', 'io', 'base'),
  [`${ENGINE}/read`]: [...engine(...BELOW_READ), 'package.json'],
  [`${ENGINE}/write`]: engine('read', ...BELOW_READ),
  [`${ENGINE}/verbs/*`]: engine('read', 'write', ...BELOW_READ),
  'electron/library': FRONT,
  'electron/worker': FRONT,
  'electron/cli': [...FRONT, 'scripts', 'package.json'],
  'electron/main': ['shared', 'assets', 'package.json'],
  'electron/preload': ['shared'],
  renderer: ['renderer/app', 'renderer/state', ...KIT],
  'renderer/app': ['renderer/features/*/index.js', 'renderer/state', ...KIT],
  'renderer/features/*': ['renderer/state', ...KIT],
  'renderer/state': KIT,
  'renderer/ui': ['shared', 'assets'],
  'renderer/ipc': ['shared'],
};

const NO_ELECTRON = {
  regex: '^electron(/|$)',
  message: 'Only the main process and the preload use Electron.',
};
const NO_NODE = { regex: '^node:', message: 'This code runs in the page, where there is no Node.' };
const NO_RAW_FS = {
  regex: '^(node:)?(original-)?fs(/promises)?$',
  allowTypeImports: true,
  message: "Use `fs` from engine/io/disk.ts: Electron's own takes *.asar files for folders.",
};
const NO_RAW_IPC = {
  regex: '^electron(/|$)',
  importNames: ['ipcMain', 'ipcRenderer'],
  message: 'Add the call to the map in shared/ipc, and go through its wrappers.',
};

function banning(files, patterns, ignores = []) {
  return { files, ignores, rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

export default defineConfig(
  globalIgnores(['dist', 'release', 'test-results']),
  { linterOptions: { noInlineConfig: true } },
  js.configs.recommended,
  {
    files: ['{electron,renderer,shared,scripts}/**/*.{ts,tsx,mjs}', 'vite.config.ts'],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      eqeqeq: 'error',
      // The type checker knows the globals of each side.
      'no-undef': 'off',
      // `async` without `await` is how a synchronous step turns a throw into a rejection.
      '@typescript-eslint/require-await': 'off',
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      '@typescript-eslint/restrict-template-expressions': [
        'error',
        { allowNumber: true, allowAny: false, allowNullish: false, allowRegExp: false },
      ],
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: true },
      ],
    },
  },
  {
    files: ['{electron,renderer,shared}/**/*.{ts,tsx}'],
    plugins: { tarsier: { rules: { 'import-direction': importDirection(LAYERS) } } },
    rules: {
      'tarsier/import-direction': 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  {
    files: ['renderer/**/*.{ts,tsx}'],
    plugins: { 'react-hooks': reactHooks },
    rules: { 'react-hooks/rules-of-hooks': 'error', 'react-hooks/exhaustive-deps': 'error' },
  },
  {
    files: ['test/**/*.{ts,tsx,mjs}', '{eslint,playwright,vitest}.config.*'],
    extends: [tseslint.configs.recommended],
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
    rules: {
      // Playwright reads a fixture's needs from its first parameter, which may name none.
      'no-empty-pattern': ['error', { allowObjectPatternsAsParameters: true }],
      '@typescript-eslint/no-unused-expressions': ['error', { allowTaggedTemplates: true }],
    },
  },
  // Names in archives hold control characters, and finding them is part of the job.
  { rules: { 'no-control-regex': 'off' } },
  banning(['{renderer,shared}/**/*.{ts,tsx}'], [NO_ELECTRON, NO_NODE]),
  banning(['electron/{cli,worker}/**/*.ts', `${ENGINE}/io/disk.ts`], [NO_ELECTRON]),
  banning(
    [`${ENGINE}/**/*.ts`, 'electron/library/**/*.ts'],
    [NO_ELECTRON, NO_RAW_FS],
    [`${ENGINE}/io/disk.ts`],
  ),
  banning(
    ['electron/{main,preload}/**/*.ts'],
    [NO_RAW_IPC],
    ['electron/main/router.ts', 'electron/preload/index.ts'],
  ),
);

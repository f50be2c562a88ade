import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';
import { importDirection } from './scripts/import-direction.mjs';

const ENGINE = 'electron/engine';

/** What each folder may import besides itself. The longest folder that holds a file is its layer. */
const LAYERS = {
  shared: [],
  renderer: ['shared', 'assets'],
  'electron/main': ['shared', 'assets', 'package.json'],
  'electron/preload': ['shared'],
  'electron/worker': ['shared', `${ENGINE}/**`],
  'electron/cli': ['shared', `${ENGINE}/**`, 'scripts', 'package.json'],
  [ENGINE]: ['shared', `${ENGINE}/**`],
  [`${ENGINE}/archive`]: ['shared', `${ENGINE}/**`, 'package.json'],
  [`${ENGINE}/checks`]: ['shared', ENGINE, `${ENGINE}/tar`],
  [`${ENGINE}/compression`]: ['shared', ENGINE],
  [`${ENGINE}/tar`]: ['shared', ENGINE],
};

const NO_ELECTRON = {
  regex: '^electron(/|$)',
  message: 'Only the main process and the preload use Electron.',
};
const NO_NODE = { regex: '^node:', message: 'This code runs in the page, where there is no Node.' };
const NO_RAW_FS = {
  regex: '^(node:)?(original-)?fs(/promises)?$',
  allowTypeImports: true,
  message: "Use `fs` from engine/disk.ts: Electron's own takes *.asar files for folders.",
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
    plugins: { tarsier: { rules: { 'import-direction': importDirection(LAYERS) } } },
    rules: {
      eqeqeq: 'error',
      // The type checker knows the globals of each side.
      'no-undef': 'off',
      'tarsier/import-direction': 'error',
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
    rules: {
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
  banning(['electron/{cli,worker}/**/*.ts', `${ENGINE}/disk.ts`], [NO_ELECTRON]),
  banning([`${ENGINE}/**/*.ts`], [NO_ELECTRON, NO_RAW_FS], [`${ENGINE}/disk.ts`]),
  banning(
    ['electron/{main,preload}/**/*.ts'],
    [NO_RAW_IPC],
    ['electron/main/router.ts', 'electron/preload/index.ts'],
  ),
);

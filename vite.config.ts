import { chmodSync, existsSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import react from '@vitejs/plugin-react';
import { defineConfig, type EnvironmentOptions, type Rolldown } from 'vite';
import manifest from './package.json' with { type: 'json' };
import { licenceNotices } from './scripts/licence-notices.mjs';

const root = import.meta.dirname;
const dist = join(root, 'dist');

/** What the desktop app loads. */
const APP_ENTRIES = {
  main: 'electron/main/index.ts',
  worker: 'electron/worker/index.ts',
  cli: 'electron/cli/index.ts',
  'compression-thread': 'electron/engine/compression/thread.ts',
  'disk-thread': 'electron/engine/io/disk-thread.ts',
};

/** One build makes all of these, so that they share chunks and each class exists once. */
const NODE_ENTRIES = {
  ...APP_ENTRIES,
  index: 'electron/library/index.ts',
  entries: 'electron/library/entries.ts',
  headers: 'electron/library/headers.ts',
  checks: 'electron/library/checks.ts',
  'random-access': 'electron/library/random-access.ts',
};

/** Loading a file takes about a millisecond, so the many small modules that every job needs are joined. */
const CORE_CHUNKS = [
  { name: 'shared', test: /[\\/]shared[\\/][\w-]+\.ts$/ },
  {
    name: 'engine',
    test: /[\\/]engine[\\/](formats[\\/]tar[\\/].*|model[\\/](header|name|path|path-tree|content)|read[\\/]archive-reader)\.ts$/,
  },
];

/** What is loaded from node_modules at run time. Every other package is bundled. */
const ADDONS = Object.keys(manifest.optionalDependencies);

function nodeEnvironment(
  entries: Record<string, string>,
  output: Rolldown.OutputOptions,
): EnvironmentOptions {
  return {
    consumer: 'server',
    keepProcessEnv: true,
    resolve: { noExternal: true, external: ['electron', ...ADDONS] },
    build: {
      target: 'node20',
      outDir: dist,
      emptyOutDir: false,
      rolldownOptions: {
        input: Object.fromEntries(
          Object.entries(entries).map(([name, path]) => [name, join(root, path)]),
        ),
        output,
        // The engine's index files only pass names on, so a command loads just what it uses of them.
        treeshake: { moduleSideEffects: (id) => !/[\\/]electron[\\/]engine[\\/]/.test(id) },
      },
    },
  };
}

function sourcesOf(file: Rolldown.OutputChunk | Rolldown.OutputAsset): string[] {
  if (file.type === 'chunk') return file.moduleIds;
  return file.originalFileNames.map((name) => resolve(root, 'renderer', name));
}

/** The app's entries and all that they import, as settings for electron-builder. */
function appFiles(outputs: (Rolldown.OutputChunk | Rolldown.OutputAsset)[]): { files: string[] } {
  const chunks = new Map(
    outputs.flatMap((file) => (file.type === 'chunk' ? [[file.fileName, file]] : [])),
  );
  const reached = new Set(Object.keys(APP_ENTRIES).map((name) => `${name}.js`));
  for (const name of reached) {
    const { imports = [], dynamicImports = [] } = chunks.get(name) ?? {};
    for (const other of [...imports, ...dynamicImports]) if (chunks.has(other)) reached.add(other);
  }
  return { files: [...reached].map((name) => `dist/${name}`) };
}

/** The page's threads are built apart, and their modules show in no chunk of its own build. */
const threadModules: string[] = [];

export default defineConfig({
  root: join(root, 'renderer'),
  base: './',
  publicDir: false,
  cacheDir: join(root, 'node_modules/.vite'),
  logLevel: 'warn',
  plugins: [react()],
  worker: {
    format: 'es',
    plugins: () => [
      { name: 'note-modules', moduleParsed: ({ id }) => void threadModules.push(id) },
    ],
  },
  environments: {
    client: {
      build: {
        target: 'chrome130',
        outDir: join(dist, 'renderer'),
        emptyOutDir: false,
        // The content security policy allows no inlined assets, and size on a wire is no concern.
        assetsInlineLimit: 0,
        modulePreload: { polyfill: false },
        reportCompressedSize: false,
        chunkSizeWarningLimit: Infinity,
      },
    },
    // Chunks lie beside the entries, so `import.meta.url` names the same folder in every module.
    node: nodeEnvironment(NODE_ENTRIES, {
      entryFileNames: '[name].js',
      chunkFileNames: 'chunk-[name]-[hash].js',
      codeSplitting: { groups: CORE_CHUNKS },
      postBanner: ({ fileName }) => (fileName === 'cli.js' ? '#!/usr/bin/env node' : ''),
    }),
    // A sandboxed preload must be one CommonJS file.
    preload: nodeEnvironment(
      { preload: 'electron/preload/index.ts' },
      { format: 'cjs', entryFileNames: '[name].cjs' },
    ),
  },
  builder: {
    // Or each environment would load this file afresh, with a `threadModules` of its own.
    sharedConfigBuild: true,
    async buildApp(builder) {
      rmSync(dist, { recursive: true, force: true });
      const builds = await Promise.all(
        Object.values(builder.environments).map((environment) => builder.build(environment)),
      );
      const outputs = builds.flat().flatMap((build) => ('output' in build ? build.output : []));
      const shipped = [
        ...outputs.flatMap(sourcesOf),
        ...threadModules,
        // npm passes over an optional package that it cannot build.
        ...ADDONS.map((name) => join(root, 'node_modules', name)).filter(existsSync),
      ];
      writeFileSync(join(dist, 'THIRD-PARTY-NOTICES.txt'), licenceNotices(shipped));
      writeFileSync(join(dist, 'app-files.json'), JSON.stringify(appFiles(outputs)));
      chmodSync(join(dist, 'cli.js'), 0o755);
    },
  },
});

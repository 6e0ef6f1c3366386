import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import react from '@vitejs/plugin-react';
import { defineConfig, type EnvironmentOptions, minifySync, type Plugin } from 'vite';

const root = fileURLToPath(new URL('.', import.meta.url));
const dist = join(root, 'dist');

const workers = readdirSync(join(root, 'electron'), { recursive: true, encoding: 'utf8' }).filter((path) =>
  path.endsWith('.worker.ts'),
);

/**
 * Electron's `fs` takes any file named `*.asar` for a folder, so such an attachment could not be stored. Its
 * `original-fs` does not, and the bundles use that one wherever it exists.
 */
const originalFs: Plugin = {
  name: 'original-fs',
  renderChunk: (code) =>
    code.replace(
      /\brequire\("(?:node:)?(fs(?:\/promises)?)"\)/g,
      'require(globalThis.process.versions.electron ? "original-$1" : "node:$1")',
    ),
};

/** Node's modules that come with the engine or with commander, but that `list` never calls. */
const SELDOM_USED = /\brequire\("node:(child_process|crypto|os|worker_threads|\w+\/(promises|consumers))"\)/g;

/** For the file that every command loads. */
const quickStart: Plugin = {
  name: 'quick-start',
  // A bundle reads an imported name wherever it is used, so these can wait until then.
  renderChunk: (code, { name }) =>
    name === 'program' ? code.replace(SELDOM_USED, 'new Proxy({}, { get: (_, name) => $&[name] })') : null,
  generateBundle(_, { 'program.cjs': program }) {
    if (program?.type !== 'chunk') return;
    // Without comments and in plain ASCII, which Node reads several times as fast. Names and lines stay, for the log.
    const codegen = { removeWhitespace: false, asciiOnly: true };
    program.code = minifySync(program.fileName, program.code, { compress: false, mangle: false, codegen }).code;
  },
};

/** Bundles `electron/<entry>` to `dist/<its name>.cjs` or `.mjs`, with every library but those that cannot be bundled. */
function forNode(name: string, entries: string[], format: 'cjs' | 'es' = 'cjs'): EnvironmentOptions {
  const paths = entries.map((entry) => join(root, 'electron', entry));
  return {
    consumer: 'server',
    resolve: { noExternal: true, external: ['better-sqlite3', 'electron', 'koffi'] },
    build: {
      outDir: dist,
      target: 'node20.18',
      license: { fileName: `licenses/${name}.md` },
      rolldownOptions: {
        plugins: [quickStart, originalFs],
        preserveEntrySignatures: 'allow-extension',
        input: Object.fromEntries(paths.map((path) => [basename(path, '.ts'), path])),
        output: {
          format,
          dynamicImportInCjs: false,
          entryFileNames: format === 'cjs' ? '[name].cjs' : '[name].mjs',
          chunkFileNames: 'chunks/[name]-[hash].cjs',
        },
      },
    },
  };
}

export default defineConfig({
  root: join(root, 'renderer'),
  base: './',
  logLevel: 'warn',
  plugins: [react()],
  build: { emptyOutDir: false, reportCompressedSize: false, chunkSizeWarningLimit: 2000 },
  builder: {},
  environments: {
    client: {
      build: {
        outDir: join(dist, 'renderer'),
        target: 'chrome130',
        // The page's content security policy allows no data: URLs for scripts, styles or fonts.
        assetsInlineLimit: 0,
        modulePreload: false,
        rolldownOptions: {
          input: ['index.html', 'shelf.html', 'reader.html', 'print.html'].map((page) => join(root, 'renderer', page)),
        },
        license: { fileName: 'licenses.md' },
      },
    },
    node: forNode('node', ['cli/intray.ts', 'main/main.ts', 'engine-process/engine-process.ts', ...workers]),
    // By itself, so that all it needs at the start is one file, with one code cache.
    commandLine: forNode('command-line', ['cli/program.ts']),
    // A sandboxed preload cannot load other files, so it shares no chunk with the rest.
    preload: forNode('preload', ['preload/preload.ts']),
    packaged: forNode('packaged', ['packaged-entry.ts'], 'es'),
  },
});

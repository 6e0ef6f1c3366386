import { basename, dirname } from 'node:path';
import { build } from 'vite';
import { PROJECT } from '../../electron/tooling/programs.ts';

/** Bundles a script as the build bundles main, for a runtime that reads no TypeScript. `alias` is Vite's. */
export async function bundleScript(entry, output, alias = []) {
  await build({
    configFile: false,
    root: PROJECT,
    logLevel: 'warn',
    resolve: { alias },
    ssr: { noExternal: true, external: ['better-sqlite3', 'electron', 'koffi'] },
    build: {
      ssr: entry,
      outDir: dirname(output),
      emptyOutDir: false,
      rolldownOptions: {
        output: {
          format: 'cjs',
          dynamicImportInCjs: false,
          entryFileNames: basename(output),
          chunkFileNames: '[name].cjs',
        },
      },
    },
  });
}

import { rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { Configuration } from 'electron-builder';
import { FALLBACK_VERSION } from '../electron-fallback.ts';
import type { ElectronRuntime } from '../electron-runtime.ts';

interface Build {
  platform: NodeJS.Platform;
  arch: string;
  runtime: ElectronRuntime;
}

/** What electron-builder.yml cannot say, because it depends on the system or on the Electron in use. */
export function buildSettings(build: Build): Configuration {
  return {
    files: foreignBinaries(build).map((pattern) => `!node_modules/${pattern}`),
    // On Windows, Electron's main process sees an empty stdin and writes a line break to stdout as it starts.
    // That would corrupt `intray add -` and `intray cat`, so there the command runs as Node.
    ...(build.platform === 'win32' && { electronFuses: { runAsNode: true } }),
    ...(!build.runtime.official && fallbackSettings(build.runtime)),
  };
}

function foreignBinaries({ platform, arch, runtime }: Build): string[] {
  const target = `${platform}-${arch}`;
  const sqlite = runtime.official
    ? ['better-sqlite3/build', `better-sqlite3/prebuilds/!(${target}.node)`]
    : ['better-sqlite3/prebuilds'];
  const koffi = platform === 'win32' ? [`@koromix/!(koffi-${target})/**`] : ['koffi', '@koromix'];
  return [...sqlite, ...koffi];
}

function fallbackSettings({ executable }: ElectronRuntime): Configuration {
  return {
    electronDist: dirname(executable),
    electronVersion: FALLBACK_VERSION,
    async afterExtract({ appOutDir }) {
      for (const developmentAid of [join('resources', 'app'), 'electron-as-root']) {
        await rm(join(appOutDir, developmentAid), { recursive: true, force: true });
      }
    },
  };
}

import { build } from 'electron-builder';
import { bundle } from '../build.ts';
import { electronRuntime } from '../electron-runtime.ts';
import { PROJECT } from '../programs.ts';
import { buildSettings } from './settings.ts';

/** Packages for this system and processor only, since npm installs no other's koffi binary. */
export async function packageApp({ release, output }: { release: boolean; output?: string }): Promise<void> {
  const runtime = await electronRuntime({ release });
  const settings = buildSettings({ platform: process.platform, arch: process.arch, runtime });
  await bundle();
  await build({
    projectDir: PROJECT,
    dir: !release,
    publish: 'never',
    config: { ...settings, ...(output && { directories: { output } }) },
  });
}

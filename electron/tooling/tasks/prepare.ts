import { existsSync, mkdirSync, readdirSync, realpathSync, renameSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';
import { bundle } from '../build.ts';
import { PROJECT } from '../programs.ts';

/** npm runs this before it packs the project, which an install from a git URL does too. */
export default async function prepare(): Promise<void> {
  undoGlobalLink();
  await bundle();
}

/**
 * To prepare a git dependency npm runs a second npm in a temporary clone. Under `--global` that one inherits the flag:
 * it moves the half-made installation aside and links the clone in its place. The clone is then deleted, and the
 * command with it. This puts the installation back.
 */
function undoGlobalLink(): void {
  const { _PACOTE_NO_PREPARE_: inTemporaryClone, npm_config_global_prefix: prefix } = process.env;
  if (!inTemporaryClone || !prefix) return;
  const modules = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules');
  const installation = join(modules, 'intray');
  if (!existsSync(installation) || realpathSync(installation) !== realpathSync(PROJECT)) return;

  unlinkSync(installation);
  const movedAside = readdirSync(modules).find((name) => /^\.intray-\w{8}$/.test(name));
  if (movedAside) renameSync(join(modules, movedAside), installation);
  else mkdirSync(installation);
}

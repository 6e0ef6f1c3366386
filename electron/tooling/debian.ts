import { spawnSync } from 'node:child_process';
import { run, TaskError, TO_STDERR } from './programs.ts';

/** Debian 13 and Ubuntu 24.04 added `t64` to these names when they moved to 64-bit time. */
const RENAMED_FOR_64_BIT_TIME = new Set(['libasound2', 'libgtk-3-0']);

export const isRoot = (): boolean => process.getuid?.() === 0;

/** Installs what is missing when run as root, else fails with the command to run. Does nothing without dpkg. */
export async function requirePackages(names: string[]): Promise<void> {
  const installed = installedPackages();
  const missing = installed ? missingPackages(names, installed) : [];
  if (missing.length === 0) return;

  const install = ['install', '-y', '--no-install-recommends', ...missing];
  if (!isRoot()) {
    throw new TaskError(
      `Some system packages are missing. Run this, then try again:\n\n  sudo sh -c 'apt-get update && apt-get ${install.join(' ')}'\n`,
    );
  }
  console.error(`Installing ${missing.join(', ')}.`);
  const options = { ...TO_STDERR, env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' } };
  // One unreachable source fails the update, though the others may hold everything needed.
  await run('apt-get', ['update', '-qq'], options).catch((error: Error) => console.error(error.message));
  await run('apt-get', ['-qq', '-o', 'DPkg::Lock::Timeout=600', ...install], options);
}

export function missingPackages(names: string[], installed: string[]): string[] {
  const has64BitTime = installed.some((name) => name.endsWith('t64'));
  return [...new Set(names)]
    .map((name) => (has64BitTime && RENAMED_FOR_64_BIT_TIME.has(name) ? `${name}t64` : name))
    .filter((name) => !installed.includes(name));
}

function installedPackages(): string[] | undefined {
  if (process.platform !== 'linux') return undefined;
  // biome-ignore lint/suspicious/noTemplateCurlyInString: this is dpkg's own syntax
  const format = '${db:Status-Status} ${Package}\n';
  const { status, stdout } = spawnSync('dpkg-query', ['--show', '--showformat', format], { encoding: 'utf8' });
  return status === 0 ? (stdout.match(/(?<=^installed ).+/gm) ?? []) : undefined;
}

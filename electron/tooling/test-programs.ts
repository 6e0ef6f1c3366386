import { existsSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { TaskError } from './programs.ts';

/** What the tests run on every system, to check Intray's output against. */
const PROGRAMS = ['age', 'age-keygen', 'env', 'git', 'openssl', 'pdftotext', 'sha256sum', 'tar', 'unzip', 'zip'];

const ADVICE: Partial<Record<NodeJS.Platform, string>> = {
  win32: 'Install Git for Windows, and run: choco install age.portable poppler unzip zip',
  darwin: 'Run: brew install age coreutils poppler',
};

/** Fails at once if one is missing. On Windows it first adds to the PATH the Unix tools that come with Git. */
export function requireTestPrograms(env: NodeJS.ProcessEnv = process.env, platform = process.platform): void {
  const folderOf = (program: string): string | undefined =>
    env.PATH?.split(delimiter).find((folder) =>
      existsSync(join(folder, platform === 'win32' ? `${program}.exe` : program)),
    );

  const git = folderOf('git');
  if (platform === 'win32' && git) env.PATH += delimiter + join(dirname(git), 'usr', 'bin');
  const missing = PROGRAMS.filter((program) => !folderOf(program));
  if (missing.length === 0) return;
  throw new TaskError(`The tests need ${missing.join(', ')}. ${ADVICE[platform] ?? 'Install them, then try again.'}`);
}

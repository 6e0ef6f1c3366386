import { requirePackages } from '../debian.ts';
import { displayPackages } from '../display.ts';
import { ELECTRON_PACKAGES, prepareApp } from '../electron-runtime.ts';
import { runTool } from '../programs.ts';
import { requireTestPrograms } from '../test-programs.ts';
import runPlaywright from './e2e.ts';

/** The tests check Intray's output against other programs, and compile a library that injects faults. */
const TEST_PACKAGES = ['age', 'gcc', 'git', 'libc6-dev', 'openssl', 'poppler-utils', 'strace', 'unzip', 'zip'];

export default async function test(): Promise<void> {
  await requirePackages([...TEST_PACKAGES, ...ELECTRON_PACKAGES, ...displayPackages()]);
  requireTestPrograms();
  await runTool('@biomejs/biome', 'biome', ['check', '--error-on-warnings']);
  await runTool('typescript', 'tsc', []);
  const env = { ...process.env, INTRAY_ELECTRON: await prepareApp() };
  await runTool('vitest', 'vitest', ['run'], { env });
  await runPlaywright([]);
}

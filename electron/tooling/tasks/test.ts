import { requirePackages } from '../debian.ts';
import { displayPackages } from '../display.ts';
import { ELECTRON_PACKAGES, prepareApp } from '../electron-runtime.ts';
import { runTool } from '../programs.ts';
import { requireTestPrograms } from '../test-programs.ts';
import runPlaywright from './e2e.ts';

/** The tests check Intray's output against other programs, and compile a library that injects faults. */
const TEST_PACKAGES = ['age', 'gcc', 'git', 'libc6-dev', 'openssl', 'poppler-utils', 'strace', 'unzip', 'zip'];

/** Together these take minutes, so `npm run test:slow` runs them instead. */
export const SLOW = {
  vitest: [
    'test/faults/',
    'test/unit/cli/encrypted.test.ts',
    'test/unit/cli/history.test.ts',
    'test/unit/cli/long-texts.test.ts',
    'test/unit/cli/odd-libraries.test.ts',
    'test/unit/cli/protected.test.ts',
    'test/unit/cli/transfer.test.ts',
    'test/unit/engine/archives/import/untrusted.test.ts',
    'test/unit/engine/maintenance/large-rescan.test.ts',
    'test/unit/engine/maintenance/rebuild.test.ts',
    'test/unit/engine/network/office-network.test.ts',
    'test/unit/engine/storage/erasure.test.ts',
    'test/unit/engine/text/scans/read-scans.test.ts',
    'test/unit/tooling/install.test.ts',
  ],
  playwright: [
    'accessibility.spec.ts',
    'admin.spec.ts',
    'concurrency.spec.ts',
    'document-previews.spec.ts',
    'long-list.spec.ts',
    'packaged.spec.ts',
    'printing.spec.ts',
    'rules.spec.ts',
    'scans.spec.ts',
    'shelf.spec.ts',
  ],
};

export default async function test(): Promise<void> {
  await requireForTests();
  await runTool('@biomejs/biome', 'biome', ['check', '--error-on-warnings']);
  await runTool('typescript', 'tsc', []);
  await runVitest(SLOW.vitest.flatMap((path) => ['--exclude', path.replace(/\/$/, '/**')]));
  await runPlaywright(['--grep-invert', SLOW.playwright.join('|')]);
}

export async function requireForTests(): Promise<void> {
  await requirePackages([...TEST_PACKAGES, ...ELECTRON_PACKAGES, ...displayPackages()]);
  requireTestPrograms();
}

export async function runVitest(args: string[]): Promise<void> {
  await runTool('vitest', 'vitest', ['run', ...args], { env: { ...process.env, INTRAY_ELECTRON: await prepareApp() } });
}

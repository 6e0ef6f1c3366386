import { requirePackages } from '../debian.ts';
import { runTool } from '../programs.ts';

/** The long run of the fault suite. Arguments go to vitest, as in `-t unlock`. */
export default async function testFaults(args: string[]): Promise<void> {
  await requirePackages(['gcc', 'libc6-dev', 'openssl', 'strace', 'unzip']);
  await runTool('vitest', 'vitest', ['run', 'test/faults', ...args], {
    env: { ...process.env, INTRAY_FAULTS: 'long' },
  });
}

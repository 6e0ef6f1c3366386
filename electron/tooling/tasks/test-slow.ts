import runPlaywright from './e2e.ts';
import { requireForTests, runVitest, SLOW } from './test.ts';

export default async function testSlow(): Promise<void> {
  await requireForTests();
  await runVitest(SLOW.vitest);
  await runPlaywright(SLOW.playwright);
}

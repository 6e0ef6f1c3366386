import { expect, test } from 'vitest';
import { TARGET_NAMES } from '../../../fuzz/inputs.ts';
import { fuzz } from '../../../fuzz/run.ts';

test('mutated mail of every format ends in a result', async () => {
  const { findings, tally } = await fuzz({ seed: Number(process.env.INTRAY_SEED ?? 1), count: 450 });
  expect(findings).toEqual([]);
  // Mutations that always destroyed their sample would test only how it is refused.
  expect(TARGET_NAMES.filter((target) => tally[target].whole === 0)).toEqual([]);
});

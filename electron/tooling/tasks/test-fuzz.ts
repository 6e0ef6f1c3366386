import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { cachePath } from '../../engine/locations.ts';
import { PROJECT, TaskError } from '../programs.ts';

const OPTIONS = {
  count: { type: 'string', default: '100000' },
  seed: { type: 'string', default: '1' },
  first: { type: 'string', default: '0' },
} as const;

/** The long run of the fuzzer. Each input that fails is saved, and printed with the command that replays it. */
export default async function testFuzz(args: string[]): Promise<void> {
  const { values } = parseArgs({ args, options: OPTIONS });
  if (!Object.values(values).every((value) => /^\d{1,9}$/.test(value))) {
    throw new TaskError('--count, --seed and --first take whole numbers.');
  }
  const [count, seed, first] = [values.count, values.seed, values.first].map(Number);
  const { fuzz } = await import(/* @vite-ignore */ join(PROJECT, 'test/fuzz/run.ts'));
  const { inputAt } = await import(/* @vite-ignore */ join(PROJECT, 'test/fuzz/inputs.ts'));

  function onFinding({ index, problem, replay }: { index: number; problem: string; replay: string }): void {
    const { target, name, bytes } = inputAt(seed, index);
    const file = join(cachePath('fuzz'), `${seed}-${index}-${name}`);
    mkdirSync(cachePath('fuzz'), { recursive: true });
    writeFileSync(file, bytes);
    console.log(`${target}: ${problem}\n  Input:  ${file}\n  Replay: ${replay}\n`);
  }

  const { findings, tally } = await fuzz({ seed, count, first, onFinding });
  console.table(tally);
  if (findings.length > 0) throw new TaskError(`${findings.length} of ${count} inputs failed.`);
  console.log(`All ${count} inputs ended in a result.`);
}

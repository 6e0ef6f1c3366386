import { expect, test } from 'vitest';
import { IntrayError } from '../../../../electron/contract/failure.ts';
import { addWithCrashRetry } from '../../../../electron/main/jobs/crash-retry.ts';

/** Runs a batch on an engine that works on `width` inputs at once, and dies when `kills` says so of a group. */
async function run(sources, width, kills) {
  const [outcomes, starts] = [[], []];
  async function add(paths, skip, onReport) {
    const waiting = paths.filter((path) => !skip.includes(path));
    while (waiting.length > 0) {
      const group = waiting.splice(0, width);
      starts.push(...group);
      for (const source of group) onReport({ type: 'started', source });
      if (kills(group)) throw new IntrayError('crashed', 'It died.');
      for (const source of group) onReport({ type: 'result', result: { source, outcome: 'stored', id: source } });
    }
  }
  await addWithCrashRetry(sources, add, ({ result }) => {
    if (result) outcomes.push(`${result.source} ${result.error?.code ?? result.outcome}`);
  });
  return { outcomes, tries: (source) => starts.filter((started) => started === source).length };
}

test('an input that was alone when the engine died fails by name, and is not tried again', async () => {
  const { outcomes, tries } = await run(['a', 'poison', 'b'], 1, (group) => group.includes('poison'));
  expect(outcomes).toEqual(['a stored', 'poison crashed', 'b stored']);
  expect([tries('a'), tries('poison')]).toEqual([1, 1]);
});

test('of several under way, only those that kill the engine alone fail', async () => {
  const sources = ['a', 'poison 1', 'b', 'c', 'd', 'poison 2', 'e'];
  const { outcomes, tries } = await run(sources, 3, (group) => group.join().includes('poison'));
  expect(outcomes).toEqual(sources.map((source) => `${source} ${source.includes('poison') ? 'crashed' : 'stored'}`));
  expect(tries('poison 1')).toBe(2);
});

test('a death that no input repeats costs none of them', async () => {
  const { outcomes } = await run(['a', 'b', 'c'], 2, (group) => group.length > 1);
  expect(outcomes).toEqual(['a stored', 'b stored', 'c stored']);
});

test.each([
  ['crashed', 3],
  ['library-unavailable', 1],
])('a batch that keeps failing with %s before any input starts ends after %i tries', async (code, expected) => {
  let tries = 0;
  const add = async () => {
    tries += 1;
    throw new IntrayError(code, 'It failed.');
  };
  await expect(addWithCrashRetry(['a'], add, () => {})).rejects.toMatchObject({ code });
  expect(tries).toBe(expected);
});

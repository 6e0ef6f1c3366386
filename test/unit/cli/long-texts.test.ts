import { expect, test } from 'vitest';
import { buildEml } from '../../support/eml-fixture.ts';
import { ALPHABETS, longList } from '../../support/long-texts.ts';
import { Workspace } from '../../support/workspace.ts';

const MOST_MEGABYTES = 350;
const PEAK_WATCHER = `
  require('node:os').availableParallelism = () => 16;
  if (require('node:worker_threads').isMainThread) {
    process.on('exit', () => console.error(process.resourceUsage().maxRSS * 1024 / 1e6));
  }`;

// Chinese costs most, since each of its characters is a word of the index.
const LIST = longList(ALPHABETS.Chinese, 4_900_000);

async function addWithinMemory(name: string, count: number, bytesOf) {
  const workspace = new Workspace();
  for (let index = 0; index < count; index++) workspace.write(`inbox/${index} ${name}`, bytesOf(index));
  const env = workspace.preloading(PEAK_WATCHER);
  const { status, stderr } = await workspace.run(['add', 'inbox'], { env });
  expect([status, stderr]).toEqual([0, expect.stringMatching(/^[\d.]+\n$/)]);
  expect(Number(stderr)).toBeLessThan(MOST_MEGABYTES);
  const { stdout } = await workspace.run(['list', 'lastword', '--json']);
  expect(stdout.trim().split('\n')).toHaveLength(count);
}

test('files with nearly as much text as search reads stay within the memory limit', async () => {
  await addWithinMemory('list.csv', 3, (index) => `${index};${LIST};lastword`);
});

test('so do many messages with long bodies', async () => {
  const text = `${LIST.slice(0, 200_000)};lastword`;
  await addWithinMemory('report.eml', 130, (index) => buildEml({ subject: `Report ${index}`, text }));
});

test('so do messages with nearly as much text as search reads', async () => {
  const text = `${LIST};lastword`;
  await addWithinMemory('report.eml', 3, (index) => buildEml({ subject: `Report ${index}`, text }));
});

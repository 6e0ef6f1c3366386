import { readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { ScratchMap } from '../../../../electron/engine/catalogue/sqlite/scratch-map.ts';

function newMap() {
  const map = new ScratchMap();
  onTestFinished(() => map.clear());
  return map;
}

test('it keeps values by key and by group, in order, and may be changed while it is read', () => {
  const map = newMap();
  expect([map.get('a'), map.has('a'), [...map.values()]]).toEqual([undefined, false, []]);
  const numbers = Array.from({ length: 1024 }, (_, number) => number);
  for (const number of numbers) map.add(`key ${number}`, { number, text: 'é\ud800' }, String(number % 2));
  expect([map.add('key 7', 'other'), map.get('key 7'), map.size]).toEqual([
    false,
    { number: 7, text: 'é\ud800' },
    1024,
  ]);
  expect(Array.from(map.values('1'), ({ number }) => number)).toEqual(numbers.filter((number) => number % 2));
  for (const { number } of map.values()) if (number > 0) map.delete(`key ${number}`);
  expect([map.size, [...map.values()].length]).toEqual([1, 1]);
});

test.runIf(process.platform === 'linux')(
  'what outgrows its memory goes to a file that has no name and no words',
  () => {
    const map = newMap();
    const scratchFiles = () =>
      readdirSync('/proc/self/fd')
        .map((name) => `/proc/self/fd/${name}`)
        .filter((path) => {
          try {
            return readlinkSync(path).endsWith('(deleted)');
          } catch {
            return false; // The listing's own.
          }
        });
    for (let number = 0; number < 3000; number += 1) map.add(`zyzzyva ${number}`, 'zyzzyva '.repeat(1000), 'zyzzyva');
    const bytes = Buffer.concat(scratchFiles().map((path) => readFileSync(path)));
    expect([bytes.length > 10e6, bytes.includes('zyzzyva')]).toEqual([true, false]);
    map.clear();
    expect(scratchFiles()).toEqual([]);
  },
);

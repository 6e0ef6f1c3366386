import { describe, expect, test } from 'vitest';
import { EVERYTHING, openEngine } from '../../../../support/open-engine.ts';
import { RELEASES } from '../../../../support/released.ts';

describe.for(RELEASES)('a library of release $name', ({ expected, unpack }) => {
  const tops = expected.items.filter(({ parentId }) => parentId === null).map(({ id }) => id);

  test("lists its items as not filed, and shows no message's folder", async () => {
    const { run } = openEngine(unpack());
    expect((await run('search-ids', { ...EVERYTHING, view: 'unfiled' })).sort()).toEqual(tops.toSorted());
    expect(await run('folder-paths')).toEqual([]);
  });

  test('can be filed whole, with its trash', async () => {
    const { run, items, expectSound } = openEngine(unpack());
    await run('restore', [expected.trash[0].id]);
    const before = await items();
    const ids = before.filter(({ parentId }) => parentId === null).map(({ id }) => id);
    await run('move', { ids, to: 'Filed' });
    const moved = before.map(({ path }) => path.replace(/^\d{4}\/\d\d/, 'Filed'));
    expect((await items()).map(({ path }) => path)).toEqual(moved);
    await expectSound();
  });
});

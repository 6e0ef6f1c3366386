import { expect, test } from 'vitest';
import { buildEml } from '../../../../support/eml-fixture.ts';
import { EVERYTHING, openEngine } from '../../../../support/open-engine.ts';

const offer = buildEml({ subject: 'Offer', attachments: [{ name: 'prices.txt', bytes: 'cement' }] });

test('tags have one spelling, are counted outside the trash, and undoing touches only what changed', async () => {
  const { run, add, item } = openEngine();
  const ids = [await add('a.txt', 'a', { tags: ['Paid'] }), await add('b.txt', 'b')];
  const { count, undo } = await run('tag', { ids, add: ['PAID', ' to \n do ', 'To do'] });
  expect([count, (await item(ids[1])).tags]).toEqual([2, ['Paid', 'to do']]);
  expect(await run('tag', { ids, add: ['paid'], remove: ['absent'] })).toEqual({ count: 0, undo: [] });

  await run('tag', { ids, add: ['later'] });
  await run('undo', undo);
  expect([(await item(ids[0])).tags, (await item(ids[1])).tags]).toEqual([['later', 'Paid'], ['later']]);
  await run('remove', [ids[0]]);
  expect(await run('tags')).toEqual([{ name: 'later', count: 1 }]);
  for (const tag of ['', ' \t', 'x'.repeat(61), 'a"b']) {
    await expect(run('tag', { ids, add: ['fine', tag] })).rejects.toMatchObject({ code: 'usage' });
  }
  expect((await item(ids[1])).tags).toEqual(['later']);
});

test('tag: and in: reach down to attachments, and match whole names', async () => {
  const { add, titles } = openEngine();
  await add('offer.eml', offer, { to: 'Clients/Müller & Co', tags: ['To do', '★'] });
  await add('other.txt', 'other', { to: 'Clients/Müller & Co Ltd', tags: ['To'] });
  await add('third.txt', 'third', { to: 'Old/Clients' });
  const both = ['Offer', 'prices.txt'];
  for (const [text, expected] of [
    ['tag:"to DO"', both],
    ['tag:★', both],
    ['tag:to', ['other.txt']],
    ['tag:t', []],
    ['tag:"to do" type:text', ['prices.txt']],
    ['tag:★ tag:to', []],
    ['in:"clients/MÜLLER & co"', both],
    ['in:"Clients\\Müller & Co\\"', both],
    ['in:"Müller & Co"', both],
    ['in:"/Müller & Co"', []],
    ['in:Clients', ['Offer', 'other.txt', 'prices.txt']],
    ['in:Client', []],
    ['in:%', []],
  ]) {
    expect((await titles({ text })).sort(), text).toEqual(expected);
  }
  expect(await titles({ tag: 'to do' })).toEqual(['Offer']);
  expect(await titles({ tag: 'to do', view: 'attachments' })).toEqual(['prices.txt']);
});

test("notes, tags and new names are found along with an item's own words, also once its text is read", async () => {
  const { run, add, idOf, item, titles } = openEngine();
  await add('offer.eml', offer);
  const ids = [await idOf('prices.txt')];
  const { undo } = await run('note', { ids, text: ' Rang the café\r\nabout it ' });
  await run('tag', { ids, add: ['urgent'] });
  await run('rename', { ids, name: 'A list' });
  await run('read-text');

  expect(await item(ids[0])).toMatchObject({ note: 'Rang the café\nabout it', name: 'prices.txt' });
  expect(await titles({ text: 'cafe cement urg list prices' })).toEqual(['A list.txt']);
  expect(await titles({ text: 'cafe absent' })).toEqual([]);
  expect(await titles({ text: 'from:accounts' })).toEqual(['A list.txt', 'Offer']);
  const { hits } = await run('search', { ...EVERYTHING, text: 'cafe' });
  expect(hits[0].snippet).toContainEqual({ text: 'café', matched: true });

  await run('undo', undo);
  expect([await titles({ text: 'cafe' }), await titles({ text: 'urgent' })]).toEqual([[], ['A list.txt']]);
  await expect(run('note', { ids, text: 'x'.repeat(10_001) })).rejects.toMatchObject({ code: 'usage' });
});

test('a saved search is replaced by name, renamed by id, and removed by either', async () => {
  const { run, add } = openEngine();
  await add('offer.eml', offer);
  const search = (text) => ({ text, view: 'all', sort: 'date', descending: true });
  const first = await run('save-search', { name: 'Offers', search: search('absent') });
  const other = await run('save-search', { name: 'Bills', search: search('bill') });
  await run('save-search', { name: 'OFFERS', search: search('offer') });
  expect(await run('saved-searches')).toEqual([other, { id: first.id, name: 'OFFERS', search: search('offer') }]);
  expect([...(await run('run-search', 'offers'))]).toMatchObject([{ subject: 'Offer' }]);

  await expect(run('save-search', { ...other, name: 'offers' })).rejects.toMatchObject({ code: 'exists' });
  await run('save-search', { ...other, name: 'Invoices' });
  await run('remove-search', 'invoices');
  await run('remove-search', first.id);
  expect(await run('saved-searches')).toEqual([]);
  await expect(run('remove-search', 'Offers')).rejects.toMatchObject({ code: 'not-found' });
});

test("suggestions lead with the thread's folder, then the sender's, the domain's and the latest", async () => {
  const { run, add } = openEngine();
  const mail = (subject, from, to?) => add('mail.eml', buildEml({ subject, from, text: from }), { to });
  await mail('Roof', 'builder@example.org', 'Thread');
  await mail('Roof tiles', 'shop@example.net', 'Earlier');
  await mail('One', 'sales@example.com', 'Seldom');
  await mail('Two', 'SALES@example.com', 'Often');
  await mail('Three', 'sales@example.com', 'Often');
  await mail('Four', 'legal@example.com', 'Domain');
  await mail('Five', 'sales@example.com');
  await add('scan.txt', 'scan', { to: 'Latest' });
  const id = await mail('AW: Fwd: roof', 'sales@example.com');
  expect(await run('suggest-folders', [id])).toEqual([
    { path: 'Thread', reason: 'thread' },
    { path: 'Often', reason: 'sender' },
    { path: 'Seldom', reason: 'sender' },
    { path: 'Domain', reason: 'domain' },
    { path: 'Latest', reason: 'recent' },
  ]);
  await run('move', { ids: [id], to: 'Thread' });
  expect((await run('suggest-folders', [id])).map(({ path }) => path)).not.toContain('Thread');
});

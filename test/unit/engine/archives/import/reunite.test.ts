import { expect, test } from 'vitest';
import { removeItems, restoreItems } from '../../../../../electron/engine/storage/trash.ts';
import { desk, editManifest, filledDesk, offerMail } from '../../../../support/archives.ts';

const byId = ({ items }) => items().sort((first, second) => first.id.localeCompare(second.id));
const only = (source, ...names) => source.export('folder', { ids: names.map((name) => source.named(name).id) });

test('a part without its message is a top-level item, and joins the message when that arrives', async () => {
  const [source, target] = [await filledDesk(), desk()];
  await target.import(await only(source, 'prices.txt'));
  await target.import(await only(source, 'logo.png', 'Note 1.eml'));
  expect(
    target
      .items()
      .filter(({ parentId }) => !parentId)
      .map(({ path }) => path.slice('2026/03/'.length)),
  ).toEqual(['prices.txt', 'logo.png', '2026-03-02 Note 1/Note 1.eml']);
  expect(target.find('from:accounts prices')).toEqual([]);
  await target.import(await only(source, 'forwarded.eml'));
  await target.expectSound();

  expect(await target.import(await source.export('zip'))).toMatchObject({ failed: 0 });
  expect(byId(target)).toEqual(byId(source));
  for (const query of ['from:accounts prices', 'mahogany', 'note'])
    expect(target.find(query)).toEqual(source.find(query));
  await target.expectSound();

  const third = desk();
  await third.import(await target.export('zip'));
  expect(byId(third)).toEqual(byId(source));
});

test('parts that wait for each other are joined in one import', async () => {
  const [source, target] = [await filledDesk(), desk()];
  const [inner, before] = [await only(source, 'prices.txt'), byId(source)];
  const whole = await source.export('folder');
  editManifest(whole, ({ items }) => {
    for (const item of items.filter(({ name }) => name === 'forwarded.eml')) {
      item.origin = { parentId: item.parentId, parentPath: source.named('offer.eml').path, path: item.path };
      item.parentId = null;
    }
    items.reverse();
  });
  await target.import(inner);
  await target.import(whole);
  expect(byId(target)).toEqual(before);
  await target.expectSound();
});

test('a part goes to a message that is there already, in a renumbered folder and by way of a third library', async () => {
  const [source, between, target] = [await filledDesk(), desk(), desk()];
  const logo = source.named('logo.png');
  await between.import(await only(source, 'logo.png'));
  removeItems(source.library, [logo.id]);
  await target.store('offer.eml', offerMail('Other words.'));
  await target.import(await only(source, 'offer.eml'));
  await target.import(await between.export('zip'));
  expect(target.library.items.get(logo.id)).toEqual({ ...logo, path: logo.path.replace(' ok/', ' ok (2)/') });
});

test('what is in the trash stays there through a join', async () => {
  const [source, target] = [await filledDesk(), desk()];
  await target.import(await only(source, 'forwarded.eml'));
  const { id } = target.named('prices.txt');
  removeItems(target.library, [id]);
  await target.import(await source.export('zip'));
  expect(target.library.items.trashedWith(id)).toBe(id);
  restoreItems(target.library, [id]);
  expect(byId(target)).toEqual(byId(source));
  await target.expectSound();
});

test('an item that claims to come from its own part stays where it is', async () => {
  const [source, target] = [await filledDesk(), desk()];
  const archive = await only(source, 'forwarded.eml');
  editManifest(archive, ({ items }) => Object.assign(items[0].origin, { parentId: items[1].id }));
  await target.import(archive);
  expect(target.items()).toMatchObject([{ parentId: null }, { name: 'prices.txt' }]);
});

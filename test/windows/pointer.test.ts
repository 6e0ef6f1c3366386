import { expect, test } from 'vitest';
import { beginDrag, dropOnApp, EFFECT, PLACE, startApp, startSource } from './support/desktop.ts';

const NOTE = [['stream', 'note.txt', 'a note']];
/** The pointer is jiggled by one pixel. */
const about = (pixels) => expect.toBeOneOf([pixels, pixels - 1]);

test.for([
  ['virtual files', ['wide']],
  ['delayed paths', ['paths', 'async', 'delayed']],
])('%s dropped on a folder go to that folder', async ([, traits]) => {
  const app = await startApp();
  const source = await startSource(traits, [...NOTE, ['stream', 'more.txt', 'more']]);
  const drag = await beginDrag(source);
  await drag.moveTo(PLACE.app);
  expect(app.events('hover').at(-1)).toEqual({ window: 'main', left: 100, bottom: about(100) });
  await drag.moveTo(PLACE.appFolder);
  expect(app.events('hover').at(-1)).toEqual({ window: 'main', left: 30, bottom: about(100) });
  drag.release();
  expect(await app.results(2)).toMatchObject([
    { name: 'note.txt', to: 'Clients/Acme' },
    { name: 'more.txt', to: 'Clients/Acme' },
  ]);
  await source.expectAllReleased();
});

test('a drag that crosses the window and is dropped on the shelf goes to the shelf’s folder', async () => {
  const app = await startApp();
  await app.ask('openShelf');
  const source = await startSource(['wide'], NOTE);
  const drag = await beginDrag(source);
  await drag.moveTo(PLACE.appFolder);
  await drag.moveTo(PLACE.shelf);
  expect(app.events('hover').at(-1)).toEqual({ window: 'shelf', left: 60, bottom: about(150) });
  drag.release();
  expect(await source.waitFor('drag-ended')).toEqual({ effect: EFFECT.copy });
  expect(await app.results(1)).toMatchObject([{ bytes: Buffer.from('a note'), to: 'Suppliers' }]);
  expect(app.events('drag-over').map(({ over }) => over)).toEqual([true, false, true, false]);
  expect(app.events('notice')).toEqual([]);
  await source.expectAllReleased();
});

test('the drag image follows a drag that is taken, and its helper is let go', async () => {
  const app = await startApp();
  const source = await startSource(['wide'], NOTE);
  const drag = await beginDrag(source);
  // Each place only once, since a move is known to have arrived by the source's having seen that place.
  const again = PLACE.app + 1;
  for (const x of [PLACE.app, PLACE.desktop, again, PLACE.appFolder]) await drag.moveTo(x);
  drag.release();
  await app.results(1);
  const calls = app.events('image');
  expect(calls.filter(({ call }) => call !== 'over')).toEqual([
    { call: 'enter', x: PLACE.app, effect: EFFECT.copy },
    { call: 'leave' },
    { call: 'enter', x: again, effect: EFFECT.copy },
    { call: 'drop', x: PLACE.appFolder, effect: EFFECT.copy },
  ]);
  expect(calls).toContainEqual({ call: 'over', x: PLACE.appFolder, effect: EFFECT.copy });
  expect(await app.ask('inspect')).toMatchObject({ imageHelperReferences: 0 });
});

test('the drag image of a forwarded drag is left to the original target', async () => {
  const app = await startApp();
  await dropOnApp(await startSource(['text']));
  expect(app.events('original-drop')).toHaveLength(1);
  expect(app.events('image')).toEqual([]);
});

test.for([
  [
    'wide text',
    ['CF_UNICODETEXT (memory)', 'FileGroupDescriptorW (memory)', 'FileContents (memory, stream, storage)'],
    { isTaken: true, isAsynchronous: false },
  ],
  ['paths shell async', ['CF_HDROP (memory)', 'Shell IDList Array (memory)'], { isTaken: false, isAsynchronous: true }],
])('a check lists the formats and the route of a %s drag', async ([traits, formats, route]) => {
  const app = await startApp({ inspects: true });
  const source = await startSource(traits.split(' '), NOTE);
  await dropOnApp(source);
  expect(app.events('offered')).toEqual([{ formats, allowsCopy: true, ...route }]);
  await source.expectAllReleased();
});

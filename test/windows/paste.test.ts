import { expect, test } from 'vitest';
import { SILENCE, startApp, startSource } from './support/desktop.ts';

test('copied items are stored, a failing one is named, and the source is never told to delete them', async () => {
  const app = await startApp();
  const source = await startSource(
    ['copied', 'wide', 'text'],
    [
      ['stream', 'a.txt', 'first'],
      ['denied', 'b.txt'],
      ['memory', 'c.txt', 'third'],
    ],
  );
  await app.ask('paste');
  expect(await app.results(3)).toMatchObject([
    { name: 'a.txt', bytes: Buffer.from('first') },
    { name: 'b.txt', failure: expect.stringContaining('b.txt could not be read') },
    { name: 'c.txt', bytes: Buffer.from('third') },
  ]);
  await source.expectAllReleased();
  expect(source.events('set-data')).toEqual([]);
});

test('a clipboard without files says so', async () => {
  const app = await startApp();
  await startSource(['copied', 'text']);
  await app.ask('paste');
  expect((await app.waitFor('notice')).text).toContain('nothing on the clipboard to store');
});

test('in compatibility mode the clipboard is not read, and the person is told what to do', async () => {
  const app = await startApp({ enabled: false });
  const source = await startSource(['copied', 'wide'], [['stream', 'a.txt', 'first']]);
  await app.ask('paste');
  expect((await app.waitFor('notice')).text).toContain('drag them instead');
  expect(source.events('contents-asked')).toEqual([]);
});

test('a source that hangs is given up at the time limit, and keeps the app neither from answering nor from quitting', async () => {
  const app = await startApp();
  const source = await startSource(
    ['copied', 'wide'],
    [
      ['stream', 'first.txt', 'first'],
      ['hang', 'stuck.msg'],
    ],
  );
  await app.ask('paste');
  await app.results(1);
  await source.waitFor('contents-asked', 2);
  await app.ask('passTime', SILENCE.pasteMilliseconds - 1);
  expect(app.events('pasted')).toEqual([]);
  await app.ask('passTime', 1);
  await app.waitFor('pasted');
  expect((await app.results(2))[1]).toEqual({
    name: 'stuck.msg',
    failure: expect.stringContaining('stopped answering'),
  });

  await app.ask('quit', 7);
  expect(await app.exited).toBe(7);
});

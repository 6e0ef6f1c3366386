import { describe, expect, test } from 'vitest';
import { beginDrag, dropOnApp, EFFECT, newFolder, PLACE, POINTER_Y, startApp, startSource } from './support/desktop.ts';

const NOTE = [['stream', 'note.txt', 'a note']];

describe('forwarding', () => {
  test.for([
    ['text', ['text']],
    ["Explorer's files", ['paths', 'shell', 'wide', 'async']],
    ['paths that are ready', ['paths', 'async']],
  ])('%s: the original target gets the drag, but may answer only copy', async ([, traits]) => {
    const app = await startApp();
    const source = await startSource(traits, NOTE);
    expect(await dropOnApp(source)).toBe(EFFECT.copy);
    for (const call of ['original-enter', 'original-over', 'original-drop']) {
      expect(app.events(call).at(-1)).toMatchObject({ offered: EFFECT.copy, x: PLACE.app });
    }
    expect(app.events('original-drop')[0].y).toBeOneOf([POINTER_Y, POINTER_Y + 1]);
    expect(source.events('feedback').filter(({ effect }) => effect & EFFECT.move)).toEqual([]);
    expect([...app.events('drag-over'), ...source.events('operation-started')]).toEqual([]);
    await source.expectAllReleased();
  });

  test('the original target hears that a drag has left', async () => {
    const app = await startApp();
    const drag = await beginDrag(await startSource(['text']));
    await drag.moveTo(PLACE.app);
    await drag.moveTo(PLACE.desktop);
    expect(app.events('original-leave')).toHaveLength(1);
  });

  test.for(['wide', 'text'])('a %s drag that offers only move is refused', async (trait) => {
    await startApp();
    const source = await startSource([trait, 'move-only'], NOTE);
    expect(await dropOnApp(source)).toBe(EFFECT.none);
    expect(source.events('contents-asked')).toEqual([]);
  });
});

describe('failing safe', () => {
  test('an exception stays on this side of the callback, refuses the drag and is reported', async () => {
    const app = await startApp({ throwsOnHover: true });
    const source = await startSource(['wide'], NOTE);
    expect(await dropOnApp(source)).toBe(EFFECT.none);
    expect((await app.waitFor('notice')).text).toContain('the page is gone');
    expect(await app.ask('inspect')).toMatchObject({ targetReferences: 1 });
  });

  test('a window whose target cannot be wrapped says so', async () => {
    const app = await startApp({ hasTarget: false });
    expect(app.events('notice')).toEqual([{ text: expect.stringMatching(/no drop target.*compatibility mode/) }]);
  });

  test('after dying during a drop, the next start leaves drops to Chromium, and the one after does not', async () => {
    const stateFolder = newFolder();
    const dying = await startApp({ stateFolder, paused: true });
    const first = await startSource(['wide'], NOTE);
    await dropOnApp(first);
    await dying.waitFor('waiting');
    await Promise.all([dying.kill(), first.kill()]);

    const careful = await startApp({ stateFolder });
    expect(careful.events('notice')).toEqual([{ text: expect.stringContaining('closed unexpectedly') }]);
    const second = await startSource(['wide'], NOTE);
    await dropOnApp(second);
    expect(careful.events('original-drop')).toHaveLength(1);
    await Promise.all([careful.kill(), second.kill()]);

    const recovered = await startApp({ stateFolder });
    const third = await startSource(['wide'], NOTE);
    await dropOnApp(third);
    expect(await recovered.results(1)).toMatchObject([{ name: 'note.txt' }]);
    await third.expectAllReleased();
    await recovered.ask('inspect');
    await recovered.kill();
    expect((await startApp({ stateFolder })).events('notice')).toEqual([]);
  });

  test('the setting gives the window its own target back, and can be undone', async () => {
    const app = await startApp();
    await app.ask('setEnabled', false);
    await expect.poll(() => app.ask('inspect')).toMatchObject({ targetReferences: 1, callbacks: 0 });
    const source = await startSource(['wide'], NOTE);
    await dropOnApp(source);
    expect(app.events('original-drop')).toHaveLength(1);
    await source.kill();

    await app.ask('setEnabled', true);
    await dropOnApp(await startSource(['wide'], NOTE));
    expect(await app.results(1)).toMatchObject([{ name: 'note.txt' }]);
    expect(app.events('notice')).toEqual([]);
  });

  test('closing the window releases its target and every callback, and a drop under way still arrives', async () => {
    const app = await startApp({ paused: true });
    expect(await app.ask('inspect')).toMatchObject({ targetReferences: 1, callbacks: 7 });
    await dropOnApp(await startSource(['wide'], NOTE));
    await app.ask('closeWindow');
    await expect.poll(() => app.ask('inspect')).toMatchObject({ targetReferences: 0, callbacks: 0 });
    await app.ask('resume');
    expect(await app.results(1)).toMatchObject([{ bytes: Buffer.from('a note') }]);
    await app.ask('quit', 0);
    expect(await app.exited).toBe(0);
  });
});

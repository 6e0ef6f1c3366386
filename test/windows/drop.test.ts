import { randomBytes } from 'node:crypto';
import { existsSync, readdirSync, rmSync, watch } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, inject, onTestFinished, test } from 'vitest';
import { READ_LIMITS } from '../../electron/main/outlook-drop/native-transfer.ts';
import { buildMsg } from '../support/msg-fixture.ts';
import { beginDrag, dropOnApp, EFFECT, PLACE, SILENCE, startApp, startSource } from './support/desktop.ts';

const MIB = 1024 * 1024;
const names = (results) => results.map(({ name }) => name);
const texts = (results) => results.map(({ bytes }) => bytes?.toString());

describe('virtual files', () => {
  test('arrive by every medium, with nothing left in the temp folder, in memory or in the source', async () => {
    const report = randomBytes(2 * MIB + 1);
    const scan = Buffer.concat([Buffer.from('A scanned page'), randomBytes(MIB)]);
    const message = buildMsg({ subject: 'Offer' });
    const app = await startApp();
    const temp = join(
      inject('stage'),
      'prefix/drive_c',
      (await app.ask('inspect')).temp.slice(2).replaceAll('\\', '/'),
    );
    const touched = [];
    const watcher = watch(temp, (_change, name) => touched.push(name));
    onTestFinished(() => watcher.close());
    const source = await startSource(
      ['wide', 'text'],
      [
        ['storage', 'RE Grüße 日本語.msg', message],
        ['stream', 'report.bin', report],
        ['memory', 'scan.bin', scan],
        ['stream', 'report.bin', ''],
        ['memory', 'empty.txt', ''],
      ],
    );

    expect(await dropOnApp(source)).toBe(EFFECT.copy);

    const results = await app.results(5);
    expect(names(results)).toEqual(['RE Grüße 日本語.msg', 'report.bin', 'scan.bin', 'report.bin', 'empty.txt']);
    expect(results[1].bytes.equals(report)).toBe(true);
    expect(results[2].bytes.equals(scan)).toBe(true);
    expect(results.slice(1).map(({ chunkSizes }) => chunkSizes)).toEqual([[MIB, MIB, 1], [MIB, 14], [], []]);
    expect(app.events('drag-over')).toEqual([{ over: true }, { over: false }]);
    expect(app.output()).not.toContain('original-');
    expect(source.events('feedback').at(-1).effect).toBe(EFFECT.copy);

    await source.expectAllReleased();
    expect(source.events('contents-asked').map(({ openMedia }) => openMedia)).toEqual([0, 0, 0, 0, 0]);
    expect(await app.ask('blocksStartingWith', [...scan.subarray(0, 14)])).toBe(0);
    expect(await app.ask('blocksStartingWith', [...message.subarray(0, 8)])).toBe(0);
    expect(touched).toEqual([]);
    expect(readdirSync(temp)).toEqual([]);
  });

  test('a failing item is reported by name, and the others arrive', async () => {
    const app = await startApp();
    const source = await startSource(
      ['wide'],
      [
        ['denied', 'protected.pdf'],
        ['breaking', 'half.zip', randomBytes(MIB + 5)],
        ['cut-memory', 'short.txt', 'only this'],
        ['storage', 'damaged.msg', 'no compound file'],
        ['stream', 'last.txt', 'still here'],
      ],
    );
    expect(await dropOnApp(source)).toBe(EFFECT.copy);
    expect(await app.results(5)).toMatchObject([
      { name: 'protected.pdf', failure: expect.stringMatching(/^protected\.pdf could not be read: .*0x80070005/) },
      { name: 'half.zip', failure: expect.stringContaining('0x8003001e') },
      { name: 'short.txt', failure: expect.stringContaining('only part of it') },
      { name: 'damaged.msg', failure: expect.stringContaining('Windows error') },
      { name: 'last.txt', bytes: Buffer.from('still here') },
    ]);
    expect(source.events('contents-asked').at(-1)).toEqual({ index: 4, openMedia: 0 });
    await source.expectAllReleased();
  });

  test('folders use up an index and are not asked for, even of a source that is picky about media', async () => {
    const app = await startApp();
    const source = await startSource(
      ['wide', 'picky'],
      [
        ['folder', 'Invoices'],
        ['stream', 'Invoices\\a.txt', 'first'],
        ['folder', 'Invoices\\2026'],
        ['memory', 'Invoices\\2026\\a.txt', 'second'],
      ],
    );
    await dropOnApp(source);
    const results = await app.results(2);
    expect(names(results)).toEqual(['a.txt', 'a.txt']);
    expect(texts(results)).toEqual(['first', 'second']);
    expect(new Set(source.events('contents-asked').map(({ index }) => index))).toEqual(new Set([1, 3]));
  });

  test.for([
    ['de_DE.UTF-8', 'Größe € 5.txt'],
    // In Shift JIS the second byte of 表 is a backslash.
    ['ja_JP.UTF-8', '予定表.txt'],
  ])('ANSI names are read in the code page of %s', async ([locale, name]) => {
    const app = await startApp({ locale });
    await dropOnApp(await startSource(['ansi'], [['stream', name, 'from RTF mail']], { locale }));
    expect(await app.results(1)).toMatchObject([{ name, bytes: Buffer.from('from RTF mail') }]);
  });

  test('wide names win over ANSI names, and virtual files over temp files', async () => {
    const app = await startApp();
    await dropOnApp(await startSource(['ansi', 'wide', 'paths'], [['stream', 'Счёт.txt', 'paid']]));
    expect(await app.results(1)).toMatchObject([{ name: 'Счёт.txt', chunkSizes: [4] }]);
  });

  test('are read before the drop ends, since a source may free them then', async () => {
    const app = await startApp({ paused: true });
    const bytes = randomBytes(8 * MIB);
    const source = await startSource(
      ['wide', 'fleeting'],
      [
        ['stream', 'large.bin', bytes],
        ['stream', 'small.txt', 'in time'],
      ],
    );
    await dropOnApp(source);
    await app.ask('resume');
    const [large, small] = await app.results(2);
    expect(large.bytes.equals(bytes)).toBe(true);
    expect(small.bytes.toString()).toBe('in time');
  });

  test.for([
    ['wide', 12],
    ['wide async', 4],
  ])('a 1 GiB stream from a %s source is read only %i MiB ahead, and can be cancelled', async ([traits, ahead]) => {
    const app = await startApp({ paused: true });
    const source = await startSource(traits.split(' '), [
      ['huge', 'video.mp4', randomBytes(MIB)],
      ['stream', 'next.txt', 'next'],
    ]);
    await dropOnApp(source);
    await expect.poll(() => source.events('read').at(-1)?.position).toBe(ahead * MIB);
    await app.ask('cancel');
    await app.ask('resume');
    expect(texts(await app.results(2))[1]).toBe('next');
    expect(Math.max(...source.events('read').map(({ position }) => position))).toBeLessThan((ahead + 8) * MIB);
    await source.expectAllReleased();
  });

  describe.for([
    ['wide', 'directly'],
    ['wide async', 'directly'],
    ['wide', 'through a forwarder'],
    ['wide async', 'through a forwarder'],
  ])('a %s source, reached %s,', ([traits, route]) => {
    /** Resolves once the window has answered, although the source is in the middle of its second item. */
    async function dropUntilStuck(kind) {
      const app = await startApp({ holdMilliseconds: READ_LIMITS.holdMilliseconds });
      if (route !== 'directly') await app.ask('forwardDrops');
      const source = await startSource(traits.split(' '), [
        ['stream', 'first.txt', 'first'],
        [kind, 'stuck.msg'],
        ['stream', 'last.txt', 'last'],
      ]);
      const drag = await beginDrag(source);
      await drag.moveTo(PLACE.app);
      drag.release();
      await source.waitFor('contents-asked', 2);
      await app.results(1);
      // Only measured. A window that waited for this source would never answer.
      console.info(`Longest stall, ${kind} ${traits} source ${route}: ${await app.ask('longestStall')} ms`);
      return { app, source };
    }

    test('that hangs holds the window only for a while, and its items are reported', async () => {
      const { app } = await dropUntilStuck('hang');
      await app.ask('passTime', SILENCE.dropMilliseconds);
      expect(await app.results(3)).toMatchObject([
        { name: 'first.txt', bytes: Buffer.from('first') },
        { name: 'stuck.msg', failure: expect.stringContaining('stopped answering') },
        { name: 'last.txt', failure: expect.stringContaining('stopped answering') },
      ]);
    });

    test('that is slow holds the window only for a while, and its items arrive', async () => {
      const { app, source } = await dropUntilStuck('busy');
      rmSync(join(source.folder, 'item-1'));
      expect(texts(await app.results(3))).toEqual(['first', '', 'last']);
      await source.expectAllReleased();
    });
  });

  test('a drop that lists no files says so', async () => {
    const app = await startApp();
    await dropOnApp(await startSource(['wide'], [['folder', 'Empty']]));
    expect((await app.waitFor('notice')).text).toContain('held no files');
  });

  test('a drag that leaves again is not read', async () => {
    const app = await startApp();
    const source = await startSource(['wide'], [['stream', 'a.txt', 'a']]);
    const drag = await beginDrag(source);
    await drag.moveTo(PLACE.app);
    await drag.moveTo(PLACE.desktop);
    drag.release();
    expect(await source.waitFor('drag-ended')).toEqual({ effect: EFFECT.none });
    expect(app.events('drag-over')).toEqual([{ over: true }, { over: false }]);
    expect(source.events('contents-asked')).toEqual([]);
    await source.expectAllReleased();
  });
});

describe("new Outlook's asynchronous paths", () => {
  test('are taken in before the operation ends and the files vanish', async () => {
    const app = await startApp({ paused: true });
    const source = await startSource(
      ['paths', 'async', 'delayed'],
      [
        ['stream', 'Grüße 日本語.eml', 'one'],
        ['stream', 'two.eml', 'two'],
      ],
    );
    expect(await dropOnApp(source)).toBe(EFFECT.copy);
    await app.waitFor('waiting');
    await source.waitFor('held', source.events('held').length + 2);
    expect(source.events('operation-ended')).toEqual([]);

    await app.ask('resume');
    const results = await app.results(2);
    expect(names(results)).toEqual(['Grüße 日本語.eml', 'two.eml']);
    expect(texts(results)).toEqual(['one', 'two']);
    expect(await source.waitFor('operation-ended')).toEqual({ succeeded: true, effect: EFFECT.copy });
    expect(existsSync(join(source.folder, 'two.eml'))).toBe(false);
    await source.expectAllReleased();
  });

  test('a failed download is reported, and ends the operation as failed', async () => {
    const app = await startApp();
    const source = await startSource(['paths', 'async', 'delayed'], [['denied', 'a.eml']]);
    await dropOnApp(source);
    expect(await app.results(1)).toEqual([
      { name: 'What you dropped', failure: expect.stringContaining('0x80070005') },
    ]);
    expect(await source.waitFor('operation-ended')).toEqual({ succeeded: false, effect: EFFECT.none });
    await source.expectAllReleased();
  });
});

import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, inject, onTestFailed, onTestFinished } from 'vitest';
import { launch, windowsPath } from './wine.ts';

export const EFFECT = { none: 0, copy: 1, move: 2 };
export const SILENCE = { dropMilliseconds: 120_000, pasteMilliseconds: 30_000 };

/** Where the pointer is over each window, or over neither. */
export const PLACE = { source: 200, app: 500, appFolder: 430, shelf: 680, desktop: 800 };
export const POINTER_Y = 200;

export const newFolder = () => mkdtempSync(join(inject('stage'), 'test-'));

async function launchForTest(folder, locale, program, args) {
  const running = await launch({ stage: inject('stage'), folder, locale }, program, args);
  onTestFinished(() => running.kill());
  onTestFailed(() => console.error(`${program} said:\n${running.output().replace(/^.*"(held|read)".*\r?\n/gm, '')}`));
  const waitFor = async (name, count = 1) => {
    await expect.poll(() => running.events(name).length, { message: name }).toBeGreaterThanOrEqual(count);
    return running.events(name)[count - 1];
  };
  return { ...running, waitFor };
}

export async function startApp({ locale, enabled = true, holdMilliseconds = 300_000, stateFolder, ...rest } = {}) {
  const folder = newFolder();
  const limits = { ...SILENCE, holdMilliseconds, holdBytes: 12 * 1024 * 1024 };
  const options = { hasTarget: true, stateFolder: windowsPath(stateFolder ?? folder), limits, ...rest };
  writeFileSync(join(folder, 'options.json'), JSON.stringify(options));
  const paths = [join(inject('stage'), 'main.cjs'), inject('stage'), folder].map(windowsPath);
  const app = await launchForTest(folder, locale, 'node/bin/node.exe', paths);

  let sent = 0;
  async function ask(...command) {
    const number = sent++;
    writeFileSync(join(folder, 'command'), JSON.stringify(command));
    renameSync(join(folder, 'command'), join(folder, `command-${number}`));
    return (await app.waitFor(`answer-${number}`)).value;
  }

  async function results(count) {
    await app.waitFor('result', count);
    return app
      .events('result')
      .map(({ file, ...result }) => (file ? { ...result, bytes: readFileSync(join(folder, file)) } : result));
  }

  await ask('setEnabled', enabled);
  return { ...app, ask, results };
}

/**
 * Starts the mail program with `items`, each `[kind, name, bytes]`.
 *
 * Kinds: `storage`, `stream`, `memory`, `folder`, `denied` (refused), `breaking` (a stream that fails at its end),
 * `cut-memory` (smaller than described), `huge` (its bytes 1,024 times), `hang` (never answered), `busy`
 * (answered, with no bytes, once its file is deleted).
 *
 * Traits that offer a format: `wide`, `ansi`, `paths`, `shell`, `text`. Others: `copied` (to the clipboard), `async`,
 * `delayed` (the paths exist only during the operation), `fleeting` (frees all when the drag ends), `move-only`,
 * `picky` (takes only a request for exactly its medium).
 */
export async function startSource(traits, items = [], { locale } = {}) {
  const folder = newFolder();
  const lines = items.map(([kind, name, bytes = ''], index) => {
    const path = join(folder, traits.includes('paths') ? name : `item-${index}`);
    writeFileSync(path, bytes);
    return `${kind}\t${name}\t${windowsPath(path)}\n`;
  });
  writeFileSync(join(folder, 'scenario'), [`${traits.join(' ')}\n`, ...lines].join(''));
  const source = await launchForTest(folder, locale, 'drag-source.exe', [windowsPath(join(folder, 'scenario'))]);

  async function expectAllReleased() {
    await source.waitFor('held', source.events('held').length + 1);
    await expect.poll(() => source.events('held').at(-1)).toEqual({ references: 0, media: 0 });
  }
  return { ...source, folder, expectAllReleased };
}

const xdotool = (...args) => execFileSync('xdotool', args.map(String));

/** Every step waits until the source has seen the one before, so no step depends on the machine's speed. */
export async function beginDrag(source) {
  onTestFinished(() => xdotool('mouseup', 1));
  const moveUntil = (x, seen) => {
    const jiggle = () => {
      xdotool('mousemove', x, POINTER_Y + 1, 'mousemove', x, POINTER_Y);
      return seen();
    };
    return expect.poll(jiggle, { interval: 100, message: `pointer at ${x}` }).toBe(true);
  };
  await moveUntil(PLACE.source, () => source.events('pointer').length > 0);
  xdotool('mousedown', 1);
  await source.waitFor('feedback');
  return {
    moveTo: (x) => moveUntil(x, () => source.events('feedback').filter((seen) => seen.x === x).length >= 3),
    release: () => xdotool('mouseup', 1),
  };
}

export async function dropOnApp(source, x = PLACE.app) {
  const drag = await beginDrag(source);
  await drag.moveTo(x);
  drag.release();
  return (await source.waitFor('drag-ended')).effect;
}

// Runs in node.exe and plays Intray's main process: the real NativeTransfer, with an intake that writes what it is given.
import { EventEmitter } from 'node:events';
import { appendFileSync, copyFileSync, existsSync, readFileSync, writeFileSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { mock } from 'node:test';
import koffi from 'koffi';
import { CrashMarker } from '../../../electron/main/outlook-drop/crash-marker.ts';
import { NativeTransfer } from '../../../electron/main/outlook-drop/native-transfer.ts';

const report = (event, fields) => writeSync(1, `${JSON.stringify({ event, ...fields })}\n`);
report('started');

const [stage, folder] = process.argv.slice(2);
const options = JSON.parse(readFileSync(join(folder, 'options.json'), 'utf8'));
const browser = koffi.load(join(stage, 'browser-window.dll'));
const handle = browser.func('uint64 openWindow(int)')(Number(options.hasTarget));

// Time limits pass only when a test says so, however slow the machine.
mock.timers.enable({ apis: ['setTimeout'] });

let results = 0;
const gate = Promise.withResolvers();
let cancelled = false;
if (!options.paused) gate.resolve();

const intake = {
  async addStream({ name, size, chunks }, to) {
    const file = `received-${results++}`;
    const chunkSizes = [];
    writeFileSync(join(folder, file), '');
    report('waiting');
    await gate.promise;
    try {
      for await (const chunk of chunks) {
        appendFileSync(join(folder, file), chunk);
        chunkSizes.push(chunk.length);
        if (cancelled) break;
      }
      report('result', { name, size, file, chunkSizes, to });
    } catch (error) {
      intake.reportFailure(name, error.message);
    }
    cancelled = false;
  },
  async addPaths(paths, to) {
    report('waiting');
    await gate.promise;
    for (const path of paths) {
      const file = `received-${results++}`;
      copyFileSync(path, join(folder, file));
      report('result', { name: basename(path), file, to });
    }
  },
  reportFailure: (name, failure) => report('result', { name, failure }),
};

const marker = new CrashMarker(options.stateFolder);

/** `folderAt` plays the window's page. */
function takeDrops(name, handle, folderAt) {
  const window = Object.assign(new EventEmitter(), {
    getNativeWindowHandle: () => Buffer.from(BigUint64Array.of(BigInt(handle)).buffer),
  });
  let wasOver = false;
  const pointer = {
    hover(point) {
      if (options.throwsOnHover) throw new Error('the page is gone');
      if (point) report('hover', { window: name, ...point });
      if (wasOver !== Boolean(point)) report('drag-over', { over: Boolean(point) });
      wasOver = Boolean(point);
    },
    drop: async (point) => folderAt(point),
  };
  const observer = { offered: (inspect) => options.inspects && report('offered', inspect()), held() {}, received() {} };
  const notify = (text) => report('notice', { text });
  return {
    window,
    transfer: new NativeTransfer(window, { intake, marker, pointer, observer, notify }, options.limits),
  };
}

const { window, transfer } = takeDrops('main', handle, ({ left }) => (left < 50 ? 'Clients/Acme' : undefined));

const commands = {
  setEnabled: (enabled) => transfer.setEnabled(enabled),
  openShelf() {
    const folderAt = ({ bottom }) => (bottom > 100 ? 'Suppliers' : undefined);
    return takeDrops('shelf', browser.func('uint64 openShelf()')(), folderAt).transfer.setEnabled(true);
  },
  paste: () => void transfer.paste().then(() => report('pasted')),
  resume: () => gate.resolve(),
  cancel() {
    cancelled = true;
  },
  passTime: (milliseconds) => mock.timers.tick(milliseconds),
  closeWindow() {
    browser.func('void closeWindow(uint64)')(handle);
    window.emit('closed');
  },
  forwardDrops: () => browser.func('void forwardDrops(uint64)')(handle),
  longestStall: () => Math.round(longestStall),
  quit: (status) => setImmediate(() => process.exit(status)),
  inspect: () => ({
    temp: tmpdir(),
    targetReferences: browser.func('uint32 targetReferences()')(),
    imageHelperReferences: browser.func('uint32 imageHelperReferences()')(),
    callbacks: koffi.stats().callbacks,
  }),
  blocksStartingWith(bytes) {
    const prefix = Buffer.from(bytes);
    return browser.func('int blocksStartingWith(void *, int)')(prefix, prefix.length);
  },
};

let next = 0;
let lastTurn = performance.now();
let longestStall = 0;
setInterval(async () => {
  longestStall = Math.max(longestStall, performance.now() - lastTurn);
  lastTurn = performance.now();
  const path = join(folder, `command-${next}`);
  if (!existsSync(path)) return;
  const number = next++;
  const [name, argument] = JSON.parse(readFileSync(path, 'utf8'));
  report(`answer-${number}`, { value: await commands[name](argument) });
}, 20);

import { readFileSync, statSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Workspace } from '../../support/workspace.ts';

/** Today's are about 320 kB. Most libraries would not fit in the rest. */
const MOST_SCRIPT_BYTES = 380_000;

// The first use of the locale's data takes half as long as starting Node.
const WATCHER = `
  const localeUses = [];
  const watch = (owner, name) => {
    const note = (how) => (...args) => (localeUses.push(name), Reflect[how](...args));
    owner[name] = new Proxy(owner[name], { apply: note('apply'), construct: note('construct') });
  };
  for (const name of Object.getOwnPropertyNames(Intl)) watch(Intl, name);
  for (const type of [Number, Date]) watch(type.prototype, 'toLocaleString');
  watch(String.prototype, 'localeCompare');
  const vm = require('node:vm');
  const scripts = [];
  vm.Script = new Proxy(vm.Script, { construct: (...args) => scripts[scripts.push(Reflect.construct(...args)) - 1] });
  process.on('exit', () => {
    const cachesRejected = scripts.map((script) => script.cachedDataRejected);
    const loaded = { localeUses, cachesRejected, files: Object.keys(require.cache), builtIn: process.moduleLoadList };
    require('node:fs').writeFileSync('loaded.json', JSON.stringify(loaded));
  });`;

async function loadedByList(nodeFlags = '') {
  const workspace = new Workspace();
  await workspace.run(['add', workspace.write('note.txt', 'A note')]);
  const env = workspace.preloading(WATCHER, nodeFlags);
  expect((await workspace.run(['list'], { env })).stdout).toContain('note.txt');
  return JSON.parse(readFileSync(workspace.path('loaded.json'), 'utf8'));
}

test('list loads little code, compiled already, and nothing of the locale', async () => {
  const { localeUses, cachesRejected, files, builtIn } = await loadedByList();
  const scripts = files.filter((path) => /\.c?js$/.test(path));
  expect(localeUses).toEqual([]);
  expect(cachesRejected).toEqual([false]);
  expect(scripts.filter((path) => path.includes('chunks'))).toEqual([]);
  expect(scripts.reduce((bytes, path) => bytes + statSync(path).size, 0)).toBeLessThan(MOST_SCRIPT_BYTES);
  expect(builtIn).toContain('NativeModule vm');
  expect(builtIn).not.toContain('NativeModule crypto');
  expect(builtIn).not.toContain('NativeModule v8');
});

test('a V8 that cannot use the code cache runs the command all the same', async () => {
  expect((await loadedByList('--max-old-space-size=512')).cachesRejected).toEqual([true]);
});

import { readFileSync, statSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Workspace } from '../../support/workspace.ts';

/** Today's are about 420 kB. Most libraries would not fit in the rest. */
const MOST_SCRIPT_BYTES = 480_000;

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
  process.on('exit', () => {
    require('node:fs').writeFileSync('loaded.json', JSON.stringify({ localeUses, files: Object.keys(require.cache) }));
  });`;

test('list loads little code, and nothing of the locale', async () => {
  const workspace = new Workspace();
  await workspace.run(['add', workspace.write('note.txt', 'A note')]);
  const env = { NODE_OPTIONS: `--require ${JSON.stringify(workspace.write('watcher.cjs', WATCHER))}` };
  expect((await workspace.run(['list'], { env })).stdout).toContain('note.txt');

  const { localeUses, files } = JSON.parse(readFileSync(workspace.path('loaded.json'), 'utf8'));
  const scripts = files.filter((path) => /\.c?js$/.test(path));
  expect(localeUses).toEqual([]);
  expect(scripts.reduce((bytes, path) => bytes + statSync(path).size, 0)).toBeLessThan(MOST_SCRIPT_BYTES);
});

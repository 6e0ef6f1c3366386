import { expect, onTestFinished, test, vi } from 'vitest';
import { openSqlite } from '../../../../electron/engine/catalogue/sqlite/open.ts';
import { buildEml } from '../../../support/eml-fixture.ts';
import { openEngine } from '../../../support/open-engine.ts';

const COUNT = 120;
const RULE = { name: '', query: 'offer', to: 'Offers', namePattern: null, tags: [], copies: false, attachments: null };

const QUERIES = {
  folders: () => 'Clients',
  'folder-paths': () => undefined,
  items: (ids) => ids,
  labels: (ids) => ids,
  paths: (ids) => ids,
  'preview-print': (ids) => ids,
  'preview-rule': () => RULE,
  'preview-names': (ids) => ({ ids, name: '{date} {name}' }),
  'preview-save': (ids) => ({ source: { ids }, types: [] }),
};

/** SQLite locks the catalogue for each statement outside a transaction, and for each that begins one. */
function countLocks() {
  const database = openSqlite(':memory:', {});
  const statements = Object.getPrototypeOf(database.prepare('SELECT 1'));
  database.close();
  const locks = { count: 0 };
  for (const method of ['get', 'all', 'iterate', 'run']) {
    const original = statements[method];
    vi.spyOn(statements, method).mockImplementation(function (...values) {
      if (!this.database.inTransaction) locks.count += 1;
      return original.apply(this, values);
    });
  }
  onTestFinished(() => void vi.restoreAllMocks());
  return locks;
}

function writeMails(workspace) {
  return Array.from({ length: COUNT }, (_, index) => {
    const attachments = [{ name: 'offer.pdf', bytes: `%PDF-1.4 ${index}` }];
    return workspace.write(`in/${index}.eml`, buildEml({ subject: `Offer ${index}`, attachments }));
  });
}

test('beside the commits, storing a message takes two locks, and reading a file one', async () => {
  const { workspace, addPaths, run } = openEngine();
  await run('open', { create: true });
  const locks = countLocks();
  await addPaths(writeMails(workspace));
  expect(locks.count).toBeLessThan(COUNT * 3);
  locks.count = 0;
  await run('read-text');
  expect(locks.count).toBeLessThan(COUNT * 2);
  locks.count = 0;
  await run('read-text');
  expect(locks.count, 'with no text to read and no masks to store').toBeLessThanOrEqual(3);
});

test('no query takes a lock for each item or folder, which on a share would go over the network', async () => {
  const { workspace, addPaths, run } = openEngine();
  const ids = (await addPaths(writeMails(workspace))).map(({ id }) => id);
  for (let index = 0; index < COUNT; index += 1) await run('create-folder', `Clients/${index}`);

  const locks = countLocks();
  for (const [name, argumentFor] of Object.entries(QUERIES)) {
    locks.count = 0;
    await run(name, argumentFor(ids));
    expect.soft(locks.count, name).toBeGreaterThan(0);
    expect.soft(locks.count, name).toBeLessThan(COUNT / 6);
  }
  expect(await run('folder-paths')).toHaveLength(COUNT + 1);
  expect((await run('items', ids)).map(({ id }) => id)).toEqual(ids);
  expect(await run('preview-print', ids)).toEqual({ messageIds: ids, printableIds: ids, attachments: COUNT });
});

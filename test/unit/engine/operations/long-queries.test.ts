import { expect, test, vi } from 'vitest';
import { buildEml } from '../../../support/eml-fixture.ts';
import { openEngine } from '../../../support/open-engine.ts';

const RULE = {
  name: '',
  query: 'offer',
  to: 'Offers',
  namePattern: '{name}',
  tags: [],
  copies: false,
  attachments: null,
};

/** The queries whose time grows with the library or the selection, and their argument for a message. */
const QUERIES = {
  folders: () => 'Clients',
  'folder-paths': () => undefined,
  senders: () => undefined,
  history: (id) => id,
  paths: (id) => [id],
  'preview-print': (id) => [id],
  'preview-rule': () => RULE,
  'preview-save': (id) => ({ source: { ids: [id] }, types: [] }),
};

test.for(Object.keys(QUERIES))('%s gives other queries a turn before it ends', async (name) => {
  const { add, run } = openEngine();
  const mail = buildEml({ subject: 'Offer', attachments: [{ name: 'a.txt', bytes: 'A' }] });
  const argument = QUERIES[name](await add('a.eml', mail, { to: 'Clients/Acme' }));
  // The first run waits for its code to load, which would also give others a turn.
  await run(name, argument);

  const other = vi.fn();
  setImmediate(other);
  await run(name, argument);
  expect(other).toHaveBeenCalled();
});

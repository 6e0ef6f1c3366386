import { expect } from 'vitest';
import { listSenders } from '../../../../electron/engine/catalogue/mail/senders.ts';
import { JobProgress } from '../../../../electron/engine/job-progress.ts';
import { removeItems } from '../../../../electron/engine/storage/trash.ts';
import { test } from '../../../support/search-test.ts';

const sendersOf = ({ catalogue, root }) => listSenders(catalogue, new JobProgress(root, {}));
const from = (address, name = '') => ({ name: 'mail.eml', message: { from: { name, address } } });

test('senders are listed once each, the most frequent first', async ({ add, library }) => {
  const message = add(from('Accounts@example.com', 'Accounts'));
  add({ name: 'offer.pdf', parentId: message.id });
  add(from('sales@example.com'));
  add(from('SALES@example.com', 'Sales'));
  add({ name: 'draft.eml', message: {} });
  expect(await sendersOf(library)).toEqual([
    { address: 'sales@example.com', name: 'Sales', count: 2 },
    { address: 'accounts@example.com', name: 'Accounts', count: 1 },
  ]);
  removeItems(library, [message.id]);
  expect(await sendersOf(library)).toHaveLength(1);
});

test('no sender is lost or doubled between pages, whatever its case', async ({ add, library }) => {
  const addresses = [...'abcdefghijklmnopqrstuvwxyz_'].flatMap((letter) => [
    `${letter}@example.com`,
    `${letter}z@example.com`,
  ]);
  for (const address of addresses) for (const spelling of [address, address.toUpperCase()]) add(from(spelling));
  expect(await sendersOf(library)).toEqual(addresses.toSorted().map((address) => ({ address, name: '', count: 2 })));
});

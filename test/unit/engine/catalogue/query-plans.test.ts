import { expect, test, vi } from 'vitest';
import { reprocess } from '../../../../electron/engine/maintenance/reprocess/reprocess.ts';
import { buildEml, buildMbox } from '../../../support/eml-fixture.ts';
import { openLibrary } from '../../../support/open-library.ts';
import { buildZip } from '../../../support/packed-fixtures.ts';

test('storing an input, finding it a duplicate and reading it again never go through all items', async () => {
  const { library, store, add } = openLibrary();
  const { database } = library.catalogue;
  const prepare = vi.spyOn(database, 'prepare');
  const attachments = [
    { name: 'plans.zip', bytes: buildZip({ 'plan.txt': 'A plan' }) },
    { name: 'old.mbox', bytes: buildMbox([buildEml({ subject: 'Old' })]) },
  ];
  const [{ id }] = await store('mail.eml', buildEml({ attachments }));
  await add([['mail.eml', buildEml({ attachments })]]);
  await reprocess(library, { ids: [id], signal: new AbortController().signal, onResult() {} });

  const statements = prepare.mock.calls.map(([text]) => text);
  prepare.mockRestore();
  const scans = statements.filter((text) => {
    const plan = database.prepare(`EXPLAIN QUERY PLAN ${text.replace(/\?|@\w+/g, '0')}`).all();
    return plan.some(({ detail }) => /^SCAN items( USING INDEX sqlite_autoindex.*)?$/.test(detail));
  });
  expect([statements.length > 30, scans]).toEqual([true, []]);
});

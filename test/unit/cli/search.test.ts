import { expect, test } from 'vitest';
import { buildDocx, buildPdf, buildPdfOfPages } from '../../support/document-fixtures.ts';
import { buildEml } from '../../support/eml-fixture.ts';
import { Workspace } from '../../support/workspace.ts';

async function offer() {
  const attachments = [
    { name: 'prices.pdf', bytes: buildPdf('Ergonomic chairs') },
    { name: 'terms.docx', bytes: await buildDocx('請求書の支払条件') },
    { name: 'torn.pdf', bytes: buildPdfOfPages(['BT /Missing 9 Tf nonsense ET']).subarray(0, -40) },
  ];
  return buildEml({ from: 'Sales <sales@example.org>', text: 'Grüße aus Köln', attachments });
}

const find = async (workspace, query) => (await workspace.json('list', query)).lines.map(({ name }) => name);

test('add waits for the text of attachments, and prints only its result', async () => {
  const workspace = new Workspace();
  const added = await workspace.json('add', workspace.write('offer.eml', await offer()));
  expect(added).toMatchObject({ status: 0, stderr: '', lines: [{ outcome: 'stored' }] });
  expect(await find(workspace, 'ergo from:sales before:2026-03-03')).toEqual(['prices.pdf']);
  expect(await find(workspace, '支払 type:word')).toEqual(['terms.docx']);
});

test('--no-text leaves the text of attachments to the next add', async () => {
  const workspace = new Workspace();
  await workspace.json('add', workspace.write('offer.eml', await offer()), '--no-text');
  expect([await find(workspace, 'grusse koln'), await find(workspace, 'ergo')]).toEqual([['offer.eml'], []]);
  await workspace.json('add', 'offer.eml');
  expect(await find(workspace, 'ergo')).toEqual(['prices.pdf']);
});

test('-word needs no quotes, but a mistyped option is still refused', async () => {
  const workspace = new Workspace();
  await workspace.json('add', workspace.write('a.txt', 'invoice'), workspace.write('b.txt', 'invoice history'));
  const { lines } = await workspace.json('list', 'invoice', '-history');
  expect(lines.map(({ name }) => name)).toEqual(['a.txt']);
  for (const option of ['--al', '-json']) {
    const { status, stderr } = await workspace.json('list', 'invoice', option);
    expect([status, stderr]).toEqual([2, expect.stringContaining(`unknown option '${option}'`)]);
  }
});

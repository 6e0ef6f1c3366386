import { readFileSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import officeCrypto from 'officecrypto-tool';
import { afterAll, describe, expect, test } from 'vitest';
import { PASSWORD } from '../../support/blob-fixture.ts';
import { BlobWorkspace, WITH_KEY, WITH_PASSWORD } from '../../support/blob-workspace.ts';
import { buildDocx, buildPdf, buildXlsx } from '../../support/document-fixtures.ts';
import { attachmentPart, buildEml, multipart } from '../../support/eml-fixture.ts';
import { buildMsg } from '../../support/msg-fixture.ts';
import { protectPdf } from '../../support/protected-pdf.ts';
import { encryptedEml, Recipient } from '../../support/smime-fixture.ts';
import { sha256 } from '../../support/workspace.ts';

const PDF = buildPdf('Payslip\nOvertime in March');
const protectOffice = (file, password) => officeCrypto.encrypt(file, { password, type: 'standard' });
const found = async (workspace, query) => (await workspace.json('list', query)).lines.map(({ path }) => basename(path));
const errorOf = ({ lines }) => lines[0].error;

test('a PDF is locked until its password is given, and then has a plain copy beside it', async () => {
  const workspace = new BlobWorkspace();
  const original = await protectPdf(PDF, PASSWORD);
  await workspace.run(['add', workspace.write('payslip.pdf', original), '--password-file', 'keys/right']);
  const [locked, ...others] = await workspace.items();
  expect([locked.status, others]).toEqual(['locked', []]);
  expect(errorOf(await workspace.json('unlock', locked.id, '--password-file', 'keys/right')).code).toBe('wrong-key');
  expect(errorOf(await workspace.json('unlock', locked.id, ...WITH_KEY)).message).toContain('--password-file');

  await workspace.run(['unlock', locked.id, ...WITH_PASSWORD]);
  const [kept, copy] = await workspace.items();
  expect([kept.status, sha256(workspace.read(kept))]).toEqual(['ok', sha256(original)]);
  expect(copy).toMatchObject({ parentId: locked.id, name: 'payslip.pdf', status: 'ok', warnings: [] });
  expect(copy.path).toBe(kept.path.replace('.pdf', ' (unlocked).pdf'));
  expect(workspace.read(copy).includes('/Encrypt')).toBe(false);
  expect(await found(workspace, 'overtime')).toEqual(['payslip (unlocked).pdf']);

  // The copy has the same bytes each time, so a lost one is put back and never doubled.
  rmSync(join(workspace.library, copy.path));
  await workspace.run(['add', 'payslip.pdf', ...WITH_PASSWORD]);
  expect([await workspace.items(), sha256(workspace.read(copy))]).toEqual([[kept, copy], copy.sha256]);
  await workspace.run(['decrypt', 'payslip.pdf', 'plain.pdf', ...WITH_PASSWORD]);
  expect(sha256(readFileSync(workspace.path('plain.pdf')))).toBe(copy.sha256);
});

test('attachments open with the password, are read if they need none, and are named if they cannot open', async () => {
  const workspace = new BlobWorkspace();
  const contract = await buildDocx('Notice period');
  const sealed = protectOffice(contract, PASSWORD);
  const files = {
    'contract.docx': sealed,
    'cut.docx': sealed.subarray(0, -700),
    'other.pdf': await protectPdf(PDF, 'another'),
    'prices.xlsx': protectOffice(await buildXlsx([['Wholesale']]), 'VelvetSweatshop'),
    'statement.pdf': await protectPdf(buildPdf('Closing balance'), ''),
    'report.pdf.enc': '-----BEGIN PGP MESSAGE-----\n\njA0E',
  };
  const attachments = Object.entries(files).map(([name, bytes]) => ({ name, bytes }));
  const { status } = await workspace.run([
    'add',
    workspace.write('a.eml', buildEml({ attachments })),
    ...WITH_PASSWORD,
  ]);
  expect([status, ...(await workspace.items()).slice(1)]).toMatchObject([
    0,
    { name: 'contract.docx', status: 'ok', warnings: [] },
    { name: 'cut.docx', status: 'partial', warnings: [expect.stringContaining('cut short')] },
    { name: 'other.pdf', status: 'locked' },
    { name: 'prices.xlsx', status: 'ok', warnings: [] },
    { name: 'statement.pdf', status: 'ok', warnings: [] },
    { name: 'report.pdf.enc', status: 'partial', warnings: [expect.stringContaining('OpenPGP')] },
    { name: 'contract.docx', status: 'ok', sha256: sha256(contract) },
  ]);
  expect(await found(workspace, 'notice')).toEqual(['contract (unlocked).docx']);
  expect(await found(workspace, 'wholesale')).toEqual(['prices.xlsx']);
  expect(await found(workspace, 'balance')).toEqual(['statement.pdf']);
});

describe('S/MIME', () => {
  const recipient = new Recipient();
  afterAll(() => recipient.remove());
  const entity = (word) => multipart('mixed', [`\r\nAbout ${word}`, attachmentPart({ name: 'a.pdf', bytes: PDF })]);
  const withP12 = (workspace) => [
    '--private-key',
    workspace.write('me.p12', recipient.p12(PASSWORD)),
    ...WITH_PASSWORD,
  ];

  test('a message is locked, also after export and import, until a .p12 opens it', async () => {
    const first = new BlobWorkspace();
    await first.run(['add', first.write('Pay.eml', encryptedEml(recipient.encrypt(entity('bonuses')), 'Re: 5 €'))]);
    await first.run(['export', first.path('backup.zip'), '--format', 'zip']);
    const workspace = new BlobWorkspace();
    await workspace.run(['import', first.path('backup.zip')]);
    const [message, part] = await workspace.items();
    expect([message.status, part.status, part.warnings]).toEqual(['locked', 'ok', []]);
    expect(errorOf(await workspace.json('unlock', message.id, ...WITH_PASSWORD)).message).toContain('--private-key');

    expect((await workspace.run(['unlock', message.id, ...withP12(workspace)])).stderr).toBe('');
    const { subject, from, date } = message;
    expect(await workspace.items()).toMatchObject([
      { id: message.id, status: 'ok', warnings: [] },
      part,
      { name: 'Pay (unlocked).eml', kind: 'message', status: 'ok', subject, from, date },
      { name: 'a.pdf', sha256: sha256(PDF) },
    ]);
    expect(await found(workspace, 'bonuses from:Büro')).toEqual(['Pay (unlocked).eml']);
  });

  test('it opens as it is added, in any container, signed or not', async () => {
    const workspace = new BlobWorkspace();
    const part = { name: 'smime.p7m', mediaType: 'application/pkcs7-mime', bytes: recipient.encrypt(entity('w1')) };
    const inputs = {
      'a.msg': buildMsg({ messageClass: 'IPM.Note.SMIME', subject: 'Pay', attachments: [part] }),
      'b.eml': encryptedEml(recipient.encrypt(recipient.sign(entity('w2')))),
      'c.eml': encryptedEml(recipient.encrypt(recipient.sign(entity('w3'), '-nodetach'))),
      'd.eml': encryptedEml(recipient.encrypt(recipient.sign(entity('w4'), '-nodetach', '-outform', 'DER'))),
      'smime.p7m': recipient.encrypt(entity('w5')),
      'a.pdf.p7m': recipient.encrypt(PDF, '-aes-128-gcm'),
      'b.pdf.p7m': recipient.encrypt(PDF, '-aes-256-gcm', '-outform', 'PEM'),
      'e.eml': buildEml({ attachments: [{ name: 'a.pdf.p7m', bytes: recipient.encrypt(PDF, '-outform', 'PEM') }] }),
    };
    const paths = Object.entries(inputs).map(([name, bytes]) => workspace.write(name, bytes));
    expect((await workspace.run(['add', ...paths, '--private-key', recipient.key])).stderr).toBe('');
    const items = await workspace.items();
    expect(items.filter(({ status }) => status !== 'ok')).toEqual([]);
    expect(items.filter((item) => /^[ab]\.pdf$/.test(item.name) && item.sha256 === sha256(PDF))).toHaveLength(
      paths.length,
    );
    expect((await found(workspace, 'about')).sort()).toEqual(
      ['a', 'b', 'c', 'd', 'smime'].map((stem) => `${stem} (unlocked).eml`),
    );
  });
});

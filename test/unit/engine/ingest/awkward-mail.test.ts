import { expect, test } from 'vitest';
import { buildEml } from '../../../support/eml-fixture.ts';
import { buildMsg } from '../../../support/msg-fixture.ts';
import { openEngine } from '../../../support/open-engine.ts';
import { buildTnef } from '../../../support/tnef-fixture.ts';
import { base64Lines, binHex, macBinary, signedData } from '../../../support/wrapper-fixtures.ts';

test('a file is found by the people and date of the nearest message that has them', async () => {
  const { add, run, items } = openEngine();
  const file = (name) => ({ name, bytes: name });
  const draft = { subject: 'Draft', to: 'buyer@example.net', attachments: [file('draft.txt')] };
  const earlier = { from: 'old@example.net', date: '2020-05-05', attachments: [file('earlier.txt')] };
  const winmail = buildTnef({ attachments: [file('plain.txt'), { message: draft }, { message: earlier }] });
  const mail = { from: 'Sales <sales@example.com>', to: 'office@example.org', date: '2026-03-10T12:00:00Z' };
  await add('a.eml', buildEml({ ...mail, attachments: [{ name: 'winmail.dat', bytes: winmail }] }));
  const found = async (query) =>
    [...(await run('list', { query: `${query} type:txt`, allDepths: true }))].map(({ name }) => name).sort();

  for (const query of ['from:sales', 'from:sales@example.com', 'after:2026-03-09 before:2026-03-12']) {
    expect(await found(query)).toEqual(['draft.txt', 'plain.txt']);
  }
  for (const query of ['to:office', 'to:office@example.org']) {
    expect(await found(query)).toEqual(['earlier.txt', 'plain.txt']);
  }
  expect(await found('to:buyer@example.net')).toEqual(['draft.txt']);
  expect(await found('from:old@example.net before:2021')).toEqual(['earlier.txt']);
  // What a message says of itself stays true.
  expect((await items()).find(({ name }) => name === 'winmail.dat')).toMatchObject({ from: null, date: null });
});

test('mail sent on behalf is found by both people, and by the words of its HTML alone', async () => {
  const { add, run } = openEngine();
  const eml = buildEml({ from: 'Director <director@example.com>', text: 'See the HTML', html: 'Larkspur Lodge' });
  const id = await add('a.eml', `Sender: Front Desk <desk@example.com>\r\n${eml}`);
  for (const query of ['from:director@example.com', 'from:desk@example.com', 'from:"front desk"', '"larkspur lodge"']) {
    expect([...(await run('list', { query, allDepths: true }))]).toMatchObject([{ id }]);
  }
});

test('a file gets the extension that opens it, where its name promises another format', async () => {
  const { add, items } = openEngine();
  const attachments = [
    { name: 'x.msg', bytes: buildEml() },
    { name: 'y.eml', bytes: buildMsg() },
    { name: 'z.pdf', bytes: signedData(['%PDF-1.4']) },
  ];
  await add('a.eml', buildEml({ attachments }));
  expect((await items()).slice(1).map(({ name, path }) => [name, path.split('/').at(-1)])).toEqual([
    ['x.msg', 'x.msg.eml'],
    ['y.eml', 'y.eml.msg'],
    ['z.pdf', 'z.pdf.p7m'],
    ['z.pdf', 'z.pdf'],
  ]);
});

const PDF = Buffer.from('%PDF-1.4');
test.each([
  ['a.pdf.p7m.p7m', base64Lines(signedData([signedData([PDF])])), ['a.pdf.p7m', 'a.pdf']],
  ['a.pdf.p7s', signedData([PDF]), ['a.pdf']],
  ['a.hqx', binHex('a.pdf', PDF), ['a.pdf']],
  ['a.bin', macBinary('a.pdf', PDF), ['a.pdf']],
  ['signature.p7s', signedData([]), []],
])('%s is opened when it comes by itself, and only once', async (name, bytes, inside) => {
  const { add, items, workspace, expectSound } = openEngine();
  expect(await add(name, bytes)).toBe(await add(name, bytes));
  const stored = await items();
  expect(stored).toMatchObject([name, ...inside].map((name) => ({ name, status: 'ok', warnings: [] })));
  expect(workspace.read(stored.at(-1))).toEqual(inside.length > 0 ? PDF : bytes);
  await expectSound();
});

test('a signed document that is cut short is partial, in mail or by itself', async () => {
  const { add, items } = openEngine();
  const file = { name: 'a.pdf.p7m', bytes: signedData([PDF]).subarray(0, 80) };
  await add(file.name, file.bytes);
  await add('a.eml', buildEml({ attachments: [file] }));
  const partial = { status: 'partial', warnings: [expect.stringContaining('cut short')] };
  expect(await items()).toMatchObject([partial, { status: 'ok' }, partial]);
});

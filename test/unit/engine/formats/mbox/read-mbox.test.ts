import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readMbox } from '../../../../../electron/engine/formats/mbox/read-mbox.ts';
import { MIB } from '../../../../support/blob-fixture.ts';
import { buildEml, buildMbox, multipart } from '../../../../support/eml-fixture.ts';
import { lendingContent, mutationsOf, wholeBytes } from '../../../../support/mime-reading.ts';

const FROM = 'From accounts@example.com Mon Mar  2 09:30:00 2026\n';
const ONE = 'Subject: One\n\nFirst\n';
const TWO = 'Subject: Two\n\nSecond\n';

async function entriesOf(mbox, stored = []) {
  const entries = [];
  for await (const entry of readMbox(lendingContent(Buffer.from(mbox)), new Set(stored))) {
    entries.push({ ...entry, text: 'bytes' in entry ? (await wholeBytes(entry.bytes)).toString() : undefined });
  }
  return entries;
}

const textsOf = async (mbox) => (await entriesOf(mbox)).map(({ text, problem }) => text ?? problem);
const mboxOf = (...messages) => buildMbox(messages.map((message) => Buffer.from(message)));

test.each(
  Object.entries({
    'the usual form': mboxOf(ONE, TWO),
    'no empty line between messages': FROM + ONE + FROM + TWO,
    "Thunderbird's separators": `From - \n${ONE}\nFrom - Mon Mar 02 09:30:00 2026\n${TWO}`,
    'separators without a date': `From 1@xxx\n${ONE}\nFrom 2@xxx\n${TWO}`,
    'a byte-order mark and empty lines': `\ufeff\n\n${mboxOf(ONE, TWO)}`,
    'UTF-16': Buffer.from(`\ufeff${mboxOf(ONE, TWO)}`, 'utf16le'),
    'CR line ends': mboxOf(ONE, TWO).toString().replaceAll('\n', '\r'),
    'no first separator': `${ONE}\n${mboxOf(TWO)}`,
  }),
)('splits a mailbox with %s', async (_, mbox) => {
  expect(await textsOf(mbox)).toEqual([ONE, TWO]);
});

test('keeps CRLF line ends', async () => {
  const crlf = (text) => String(text).replaceAll('\n', '\r\n');
  expect(await textsOf(crlf(mboxOf(ONE, TWO)))).toEqual([crlf(ONE), crlf(TWO)]);
});

test('prose that begins with "From" does not start a message', async () => {
  const message = `${ONE}\nFrom Monday we open at 9:30\nNote: all year\n\nFrom here on\n\nBye\n`;
  expect(await textsOf(`${FROM}${message}\n${FROM}${TWO}`)).toEqual([message, TWO]);
});

test.each(['From 8123456789012345678', 'From nobody', 'From Sales <sales@example.com>', 'From sales 2026-03-02'])(
  '%j starts a message, but only before a real header',
  async (line) => {
    const [first, second] = [`${ONE}\n${line}\nNote: call back\nTo: do\n`, buildEml().toString()];
    expect(await textsOf(`${line}\n${first}\n${line}\n${second}`)).toEqual([first, second]);
  },
);

test('separators inside an open part start no message', async () => {
  const attached = `Content-Type: application/mbox\r\n\r\n${mboxOf(ONE, `${TWO}>From me\n`)}`;
  const message = `${multipart('mixed', [attached, attached], 'b')}\nAn epilogue ${'.'.repeat(300)}\n`;
  expect(await textsOf(`${FROM}${message}\n${FROM}${message}\n${FROM}${TWO}`)).toEqual([message, message, TWO]);
});

test('a message that is cut short does not take in the next, though both have one boundary', async () => {
  const whole = `${multipart('mixed', ['\r\nText'], 'b')}\n`;
  const cut = whole.replace('--b--', '');
  expect(await textsOf(mboxOf(cut, ONE, whole, cut, TWO))).toEqual([cut, ONE, whole, cut, TWO]);
});

test('a true Content-Length shields an unquoted body', async () => {
  const body = `Quoted:\n\n${FROM}${ONE}>From as typed\n`;
  const message = `Content-Length: ${body.length}\n\n${body}`;
  expect(await textsOf(`${FROM}${message}\n${FROM}${TWO}`)).toEqual([message, TWO]);
});

test.each([0, 3, 30, 99999])('a false Content-Length of %i is ignored', async (length) => {
  const message = `Content-Length: ${length}\n${ONE}`;
  expect(await textsOf(mboxOf(message, TWO))).toEqual([message, TWO]);
});

test('a bad message is reported and the rest are read', async () => {
  expect(await textsOf(`the end of a lost message\n\n${FROM}\n${mboxOf(TWO)}`)).toEqual([
    'the end of a lost message\n',
    expect.stringContaining('is empty'),
    TWO,
  ]);
});

test('a message of garbage is an entry of its own', async () => {
  expect(await textsOf(mboxOf(ONE, '\0\x01 garbage\n', TWO))).toEqual([ONE, '\0\x01 garbage\n', TWO]);
});

test('reports progress, and passes over what is stored', async () => {
  const mbox = mboxOf(ONE, TWO, ONE);
  const all = await entriesOf(mbox);
  const done = [mboxOf(ONE).length, mboxOf(ONE, TWO).length, mbox.length];
  expect(all.map(({ progress }) => progress)).toEqual(
    done.map((done) => ({ unit: 'bytes', done, total: mbox.length })),
  );
  expect(await entriesOf(mbox, [all[0].key, all[2].key])).toEqual([all[1]]);
});

test.each([
  ['X-Gmail-Labels: Opened,Category Updates,Clients/=?utf-8?Q?M=C3=A4rz?=,Inbox', ['Clients', 'März']],
  ['X-Gmail-Labels: "Paid, filed",Unread', ['Paid, filed']],
  ['X-Gmail-Labels: =?UTF-8?Q?Archiv=C3=A9s,Ouvert,Cat=C3=A9gorie=C2=A0:_Forums,Envoy=C3=A9?=', ['Envoyé']],
  ['X-Gmail-Labels: Geöffnet,"Kategorie ""Werbung, Foren""",Wichtig,Rechnungen', ['Rechnungen']],
  ['X-Gmail-Labels: Archivado,Abierto', []],
  ['X-Gmail-Labels: "\\\\Important","\\\\Sent"', ['Sent']],
  ['X-Folder: \\Accounts\\Sent Items', ['Accounts', 'Sent Items']],
  ['Status: RO', []],
])('finds the folder in %j', async (field, folder) => {
  expect((await entriesOf(mboxOf(`${field}\n${ONE}`)))[0].folder).toEqual(folder);
});

test('any messages come back exactly', () => {
  const line = fc.constantFrom('', 'text', 'From x', '>From x', '>>From x', 'a >From x', '>', FROM.trim(), 'To: x');
  const message = fc.array(line).map((lines) => `Subject: a\n\n${lines.join('\n')}\n`);
  return fc.assert(
    fc.asyncProperty(fc.array(message, { minLength: 1 }), async (messages) => {
      expect(await textsOf(mboxOf(...messages))).toEqual(messages);
    }),
  );
});

test('a large message is streamed and unquoted', async () => {
  const large = `Subject: Large\n\n${'>From a\nFrom bc\n>>>From d\n'.repeat(200_000)}`;
  const entries = await entriesOf(mboxOf(ONE, large, TWO));
  expect(entries.map(({ bytes }) => Buffer.isBuffer(bytes))).toEqual([true, false, true]);
  expect(entries[1].text === large).toBe(true);
});

test('a separator is found wherever the reading window ends', async () => {
  for (const edge of [2 * MIB - 2048, 2 * MIB]) {
    for (let offset = -8; offset < 4; offset++) {
      const first = `${'Subject: a\n\n'.padEnd(edge + offset - FROM.length - 2, 'a')}\n`;
      const texts = await textsOf(mboxOf(first, TWO.repeat(200)));
      expect(texts.map((text) => text.length)).toEqual([first.length, TWO.length * 200]);
    }
  }
});

test('headers that never end cost no more than their length', async () => {
  expect(await entriesOf('From - \nA: b\n'.repeat(40_000))).toHaveLength(40_000);
});

test('a mutated mailbox is read to its end', () =>
  fc.assert(
    fc.asyncProperty(mutationsOf(mboxOf(ONE, buildEml(), `Content-Length: 7\n${TWO}`)), async (mbox) => {
      const progress = (await entriesOf(mbox)).map((entry) => entry.progress);
      expect(progress.every(({ done }, index) => done > (progress[index - 1]?.done ?? 0))).toBe(true);
      expect(progress.at(-1)?.done).toBe(progress.at(-1)?.total);
    }),
    { numRuns: 1000 },
  ));

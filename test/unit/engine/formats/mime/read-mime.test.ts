import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { bufferContent } from '../../../../../electron/engine/bytes/content.ts';
import { readMime } from '../../../../../electron/engine/formats/mime/read-mime.ts';
import { MIB, noise } from '../../../../support/blob-fixture.ts';
import { attachmentPart, base64Part, buildEml, multipart } from '../../../../support/eml-fixture.ts';
import { mutationsOf, readEml, recordingSink, uuencode } from '../../../../support/mime-reading.ts';

const PDF = attachmentPart({ name: 'a.pdf', bytes: 'ABC', mediaType: 'application/pdf' });
const ONLY_PDF = [['a.pdf', 'ABC']];
const SAMPLE = buildEml({
  subject: 'Grüße',
  text: 'Plain',
  html: '<p>Rich</p>',
  attachments: [{ name: 'März.pdf', bytes: 'A\r\nB\n', mediaType: 'application/pdf', contentId: 'one@example.com' }],
});
const mixed = (...parts) => multipart('mixed', parts, 'x');
const encoded = (encoding, body) =>
  `Content-Type: application/pdf; name=a.pdf\nContent-Transfer-Encoding: ${encoding}\n\n${body}`;

test('gives the header, both bodies and the attachments', async () => {
  const { message, parts, incomplete } = await readEml(SAMPLE);
  expect(message).toMatchObject({
    subject: 'Grüße',
    from: { name: 'Accounts', address: 'accounts@example.com' },
    date: '2026-03-02T09:30:00.000Z',
    text: 'Plain',
    html: '<p>Rich</p>',
  });
  expect(parts).toMatchObject([
    { name: 'März.pdf', mediaType: 'application/pdf', contentId: 'one@example.com', bytes: Buffer.from('A\r\nB\n') },
  ]);
  expect(incomplete).toEqual([]);
});

describe('saved forms', () => {
  const text = SAMPLE.toString();
  const plist = '<?xml version="1.0"?>\n<plist version="1.0"><dict/></plist>\n';
  test.each(
    Object.entries({
      'a byte-order mark': Buffer.from(`\ufeff${text}`),
      'UTF-16': Buffer.from(`\ufeff${text}`, 'utf16le'),
      'UTF-16 without a mark': Buffer.from(text, 'utf16le'),
      'big-endian UTF-16': Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
      'LF line ends': text.replaceAll('\r\n', '\n'),
      'CR line ends': text.replaceAll('\r\n', '\r'),
      'doubled CRs': text.replaceAll('\r\n', '\r\r\n'),
      'leading empty lines': `\r\n \n\n${text}`,
      'leading spaces': `  ${text}`,
      'a title above the header': `Microsoft Mail Internet Headers Version 2.0\r\n${text}`,
      'a From line': `From accounts@example.com Mon Mar  2 09:30:00 2026\n${text}`,
      emlx: `${text.length}      \n${text}${plist}`,
      'emlx with a stale count': `${text.length - 90}\n${text}${plist}`,
    }),
  )('reads the same with %s', async (_, eml) => {
    expect(await readEml(eml)).toEqual(await readEml(SAMPLE));
  });

  test('8-bit text in a UTF-16 file is not decoded by its old label', async () => {
    const eml = '\ufeffSubject: Grüße\nContent-Type: text/plain; charset=iso-8859-1\n\nSchön';
    expect((await readEml(Buffer.from(eml, 'utf16le'))).message).toMatchObject({ subject: 'Grüße', text: 'Schön' });
  });

  test("Apple Mail's property list is not part of the body", async () => {
    expect((await readEml(`16\nSubject: a\n\nText${plist}`)).message.text).toBe('Text');
  });

  test('an attachment that Apple Mail keeps elsewhere is reported', async () => {
    const eml = mixed('Content-Type: application/pdf; name=a.pdf\nX-Apple-Content-Length: 900\n\n');
    const { files, incomplete } = await readEml(`${eml.length}\n${eml}${plist}`);
    expect([files, incomplete]).toEqual([[], [expect.stringContaining('keeps "a.pdf" outside')]]);
  });

  test('bytes without a header are refused', async () => {
    await expect(readEml('Just a note')).rejects.toThrow('mail header');
  });
});

describe('broken boundaries', () => {
  test.each(
    Object.entries({
      'a boundary other than the declared one': mixed(PDF).replace('"x"', '"y"'),
      'no declared boundary': mixed(PDF).replace('; boundary="x"', ''),
      'spaces behind the delimiters': mixed(PDF).replace(/^--x(--)?/gm, '$& \t'),
      'an inner multipart left open': mixed(multipart('alternative', ['\r\nText'], 'y').replace('--y--', ''), PDF),
      'one boundary at two levels': mixed(mixed('\r\nText'), PDF),
      'a boundary that begins with another': mixed(multipart('mixed', [PDF], 'x-1')),
      'a closing delimiter too early': `${mixed('\r\nText')}\r\n--x\r\n${PDF}\r\n--x--`,
      'a boundary with a colon, behind a bare header': multipart('mixed', ['Content-Type: text/plain', PDF], 'a:b'),
      'no empty line behind a header': mixed(PDF).replaceAll('\r\n\r\n', '\r\n'),
      'a parameter that lost its indent': mixed(PDF).replaceAll('; ', ';\r\n'),
      'a stray line in the header': `Subject: One\r\ntwo\r\n${mixed(PDF)}`,
      'a footer behind the end': `${mixed(PDF)}\r\n-- \r\nThe list`,
    }),
  )('%s', async (_, eml) => {
    expect(await readEml(eml)).toMatchObject({ files: ONLY_PDF, incomplete: [] });
  });

  test('a multipart without parts is read as text', async () => {
    expect((await readEml('Content-Type: multipart/mixed; boundary=x\n\nHello')).message.text).toBe('Hello');
  });
});

describe('transfer encodings', () => {
  test.each([
    ['base64', 'QU\r\n JD', 'ABC'],
    ['base64', 'QQ==\nQg==\nQw==\n', 'ABC'],
    ['base64', 'QUI\n', 'AB'],
    ['"BASE64" (really)', 'QUI=\n\n-- \nThe list\n', 'AB'],
    ['quoted-printable', 'a=3D=e4=\r\nb= \nc \r\n=ZZ=', 'a=\xe4bc \r\n=ZZ'],
    ['binary', '\0\r\xff\n--', '\0\r\xff\n--'],
    ['x-uuencode', uuencode('other.pdf', Buffer.from('ABC')), 'ABC'],
    ['uuencode', uuencode('a.pdf', Buffer.alloc(100), ' '), '\0'.repeat(100)],
  ])('%s: %j', async (encoding, body, bytes) => {
    expect((await readEml(encoded(encoding, body))).files).toEqual([['a.pdf', bytes]]);
  });

  test('an unknown one is kept as sent, with a warning', async () => {
    const { parts } = await readEml(encoded('x-rot13', 'NOP'));
    expect(parts).toMatchObject([{ bytes: Buffer.from('NOP'), warnings: [expect.stringContaining('x-rot13')] }]);
  });

  test('a uuencoded part without a name takes the one on its first line', async () => {
    const eml = `Content-Transfer-Encoding: x-uue\n\n${uuencode('a.pdf', Buffer.from('ABC'))}`;
    expect((await readEml(eml)).files).toEqual(ONLY_PDF);
  });

  const encoders = {
    base64: (bytes) => bytes.toString('base64').replace(/.{70}/g, '$&\r\n'),
    'quoted-printable': (bytes) => bytes.toString('hex').replace(/../g, '=$&').replace(/.{75}/g, '$&=\r\n'),
    'x-uuencode': (bytes) => uuencode('a.pdf', bytes),
    binary: (bytes) => bytes.toString('latin1'),
  };
  const wrap = (encoding, bytes) => multipart('mixed', [encoded(encoding, encoders[encoding](bytes)), PDF], '=_next');

  test.each(Object.keys(encoders))('any bytes come back exactly from %s', (encoding) =>
    fc.assert(
      fc.asyncProperty(fc.uint8Array({ maxLength: 300, size: 'max' }), async (array) => {
        const bytes = Buffer.from(array);
        expect((await readEml(wrap(encoding, bytes))).parts[0].bytes).toEqual(bytes);
      }),
    ),
  );

  test.each(Object.keys(encoders))('a large part is streamed from %s', async (encoding) => {
    const bytes = noise(encoding === 'quoted-printable' ? 2 * MIB : 5 * MIB + 1);
    const { parts } = await readEml(wrap(encoding, bytes));
    expect(parts.map(({ streamed }) => streamed)).toEqual([true, false]);
    expect(parts[0].bytes.equals(bytes)).toBe(true);
  });

  test('a delimiter is found wherever the reading window ends', async () => {
    const header = wrap('binary', Buffer.alloc(0)).indexOf('\n\n') + 2;
    for (const edge of [2 * MIB - 2000, 2 * MIB]) {
      for (let size = edge - header - 12; size < edge - header + 3; size++) {
        const { parts } = await readEml(`${wrap('binary', Buffer.alloc(size, 'a'))}\r\n${' '.repeat(4000)}`);
        expect(parts.map(({ bytes }) => bytes.length)).toEqual([size, 3]);
      }
    }
  });
});

describe('bodies', () => {
  const html = (markup) => `Content-Type: text/html\r\n\r\n${markup}`;

  test.each([
    ['text/plain; charset=utf-7', '+AMQ-rger', 'Ärger'],
    ['text/plain; charset=iso-2022-jp', '\x1b$B$F$9$H\x1b(B', 'てすと'],
    ['text/plain; format=flowed', 'one \r\ntwo\r\n-- \r\nend', 'one two\r\n-- \r\nend'],
    ['text/plain; format=flowed; delsp=yes', 'to \r\ngether', 'together'],
    ['text/html', '<meta charset="koi8-r"><p>\xc4\xc1</p>', 'да'],
    ['nonsense', 'Text', 'Text'],
  ])('%s', async (type, body, text) => {
    expect((await readEml(`Content-Type: ${type}\n\n${body}`)).message.text).toBe(text);
  });

  test('text on both sides of an attachment is joined', async () => {
    const { message, files } = await readEml(mixed(html('<b>One</b>'), PDF, '\r\n<Two>'));
    expect(message).toMatchObject({ text: 'One\n<Two>', html: expect.stringMatching(/^<b>One<\/b>.*&lt;Two>/s) });
    expect(files).toEqual(ONLY_PDF);
  });

  test('an empty plain alternative gives way to the HTML', async () => {
    expect((await readEml(multipart('alternative', ['\r\n ', html('<p>Rich</p>')]))).message.text).toBe('Rich');
  });

  test('text that is named, attached, a frame or a calendar is a file', async () => {
    const { message, files } = await readEml(
      multipart('related', [
        html('Body'),
        'Content-Type: text/plain; name=a.txt\r\n\r\n1',
        'Content-Disposition: attachment\r\n\r\n2',
        `Content-ID: <frame>\r\n${html('3')}`,
        'Content-Type: text/calendar\r\n\r\n4\r\n5\n',
      ]),
    );
    expect([message.text, ...files.map(([, bytes]) => bytes)]).toEqual(['Body', '1', '2', '3', '4\r\n5\n']);
  });

  test('text beyond the cap is stored whole as a file', async () => {
    const text = 'A line of a very long log.\n'.repeat(400_000);
    const { message, parts } = await readEml(`Subject: Log\n\n${text}`);
    expect(message.text.length).toBe(8 * MIB);
    expect(parts[0].bytes.equals(Buffer.from(text))).toBe(true);
    expect(parts[0].warnings).toEqual([expect.stringContaining('too long')]);
  });

  const pasted = `Before\n${uuencode('a.pdf', Buffer.from('ABC'))}Between\n${uuencode('b c.bin', noise(99))}After`;
  test.each([
    ['plain', `Subject: Old\n\n${pasted}`],
    ['CRLF', `Subject: Old\n\n${pasted}`.replaceAll('\n', '\r\n')],
    ['base64', base64Part(['Subject: Old'], pasted)],
  ])('uuencoded files are taken out of a %s body', async (_, eml) => {
    const { message, files } = await readEml(eml);
    expect(files).toEqual([...ONLY_PDF, ['b c.bin', noise(99).toString('latin1')]]);
    expect(message.text.split(/\s+/)).toEqual(['Before', 'Between', 'After']);
  });

  test('a uuencoded file larger than the cap on bodies is streamed', async () => {
    const { parts } = await readEml(`Subject: Old\n\n${uuencode('a.bin', noise(7 * MIB))}`);
    expect(parts.map(({ bytes, streamed }) => streamed && bytes.equals(noise(7 * MIB)))).toEqual([true]);
  });

  test('prose that begins like uuencode stays text', async () => {
    const text = 'begin 644 pages in\nMONDAY WORKS\nend';
    expect(await readEml(`Subject: Plan\n\n${text}`)).toMatchObject({ message: { text }, files: [] });
  });
});

describe('attached messages', () => {
  test.each([
    ['as it is', mixed(`Content-Type: message/rfc822\r\n\r\n${SAMPLE}`)],
    ['in base64', mixed(base64Part(['Content-Type: message/rfc822'], SAMPLE))],
    ['in a digest', multipart('digest', [`\r\n${SAMPLE}`])],
  ])('one sent %s is a single part, byte for byte', async (_, eml) => {
    expect((await readEml(eml)).parts).toMatchObject([{ mediaType: 'message/rfc822', bytes: SAMPLE }]);
  });

  test('one piece of a split message is explained', async () => {
    const { incomplete } = await readEml('Content-Type: message/partial; number=1\n\nSubject: a');
    expect(incomplete).toEqual([expect.stringContaining('one piece')]);
  });
});

describe('damage and limits', () => {
  test.each(
    Object.entries({
      'in a part': mixed(PDF).slice(0, -9),
      'in lone base64': encoded('base64', 'QUJDR'),
      'in a uuencoded file': `Subject: a\n\n${uuencode('a.pdf', noise(90)).slice(0, 100)}`,
    }),
  )('a cut %s keeps what came and marks it', async (_, eml) => {
    const { parts, incomplete } = await readEml(eml);
    expect(incomplete).toEqual([expect.stringContaining('cut short')]);
    expect(parts).toMatchObject([{ name: 'a.pdf', warnings: [expect.stringContaining('ends inside')] }]);
  });

  test('a cut anywhere before the closing delimiter is reported', async () => {
    for (let length = SAMPLE.indexOf('multipart/') + 11; length < SAMPLE.length - 2; length++) {
      expect((await readEml(SAMPLE.subarray(0, length))).incomplete).toEqual([expect.stringContaining('cut short')]);
    }
  });

  test.each([
    ['in the header', 'From: accounts@example.com\nSubj'],
    ['in an emlx', '900\nSubject: a\n\nText\n'],
  ])('a cut %s is reported', async (_, eml) => {
    expect((await readEml(eml)).incomplete).toEqual([expect.stringContaining('cut short')]);
  });

  test.each([
    [
      '32 levels',
      () =>
        Array.from({ length: 20_000 }, (_, n) => `Content-Type: multipart/mixed; boundary=${n}\n\n--${n}\n`).join(''),
    ],
    ['10,000 parts', () => `Content-Type: multipart/mixed; boundary=x\n\n${'--x\n'.repeat(1_000_000)}`],
    ['1 MiB', () => `Subject: ${'a'.repeat(2 * MIB)}\n\nText`],
  ])('the limit of %s is named', async (limit, build) => {
    expect((await readEml(build())).incomplete).toContainEqual(expect.stringContaining(limit));
  });

  test("the sink's refusal comes through, and the message is still described", async () => {
    const { found, sink } = recordingSink();
    const full = new Error('full');
    await expect(readMime(bufferContent(SAMPLE), { ...sink, add: () => Promise.reject(full) })).rejects.toBe(full);
    expect(found.message).toMatchObject({ subject: 'Grüße', text: 'Plain' });
  });

  // Work that grew with the square of these would outlast the test run.
  test.each([' ', '=?', '=?a?q?b?= ', '"', '\\', '(', '<', 'a,', 'a:', '@', ';a*1=', ';a="', '\0', '\xe4', '\n '])(
    'a header of nothing but %j ends',
    async (unit) => {
      for (const field of ['Subject:', 'To:', 'Date:', 'Content-ID:', 'Content-Type: a/b; name=']) {
        const { message } = await readEml(`Message-ID: <a>\n${field}x${unit.repeat(900_000 / unit.length)}x\n\nText`);
        expect(message.messageId).toBe('<a>');
      }
    },
  );

  test.each(['-', '--\n', '\nbegin 644 a\n', '<a>', '<!--', '&', ' ', '='])(
    'a body of nothing but %j ends',
    async (unit) => {
      for (const type of ['text/html', 'text/plain; format=flowed']) {
        const part = `Content-Type: ${type}\nContent-Transfer-Encoding: quoted-printable\n\n${unit.repeat(MIB / unit.length)}`;
        expect((await readEml(mixed(part, PDF))).files).toEqual(ONLY_PDF);
      }
    },
  );

  test('a mutated message is read, or refused for having no header', () => {
    const sample = Buffer.from(
      mixed(SAMPLE.toString(), encoded('quoted-printable', 'a=3D=\nb'), `\n${uuencode('a', noise(60))}`),
    );
    return fc.assert(
      fc.asyncProperty(mutationsOf(sample), async (eml) => {
        const outcome = await readEml(eml).then(
          ({ message }) => typeof message.text,
          (error) => error.message,
        );
        expect(['string', 'it does not begin with a mail header']).toContain(outcome);
      }),
      { numRuns: 1000 },
    );
  });
});

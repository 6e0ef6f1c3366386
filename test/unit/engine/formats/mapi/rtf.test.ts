import { decompressRTF } from '@kenjiuno/decompressrtf';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { deEncapsulateSync } from 'rtf-stream-parser';
import { describe, expect, test } from 'vitest';
import { decompressRtf, MOST_RTF_BYTES } from '../../../../../electron/engine/formats/mapi/compressed-rtf.ts';
import { readRtf } from '../../../../../electron/engine/formats/mapi/rtf.ts';
import { mutationsOf } from '../../../../support/mime-reading.ts';
import { words32 } from '../../../../support/msg-fixture.ts';

const read = (rtf) => readRtf(Buffer.from(rtf, 'latin1'), undefined);
const compressed = (body, size) =>
  Buffer.concat([words32(body.length + 12, size), Buffer.from('LZFu'), words32(0), body]);

describe('compressed RTF', () => {
  const PRELOADED = 207;

  /** A token is a literal byte, or a distance back and a length. */
  function encode(tokens) {
    const bytes = [];
    let written = PRELOADED;
    let flags = 0;
    for (const [index, token] of [...tokens, [0, 2]].entries()) {
      if (index % 8 === 0) flags = bytes.push(0) - 1;
      if (Array.isArray(token)) {
        const offset = (written - Math.min(token[0], written)) & 0xfff;
        bytes[flags] |= 1 << (index % 8);
        bytes.push(offset >> 4, ((offset & 0xf) << 4) | (token[1] - 2));
      } else bytes.push(token);
      written += Array.isArray(token) ? token[1] : 1;
    }
    return compressed(Buffer.from(bytes), written - PRELOADED - 2);
  }

  test('gives what an independent decompressor gives', () => {
    const match = fc.tuple(fc.integer({ min: 1, max: 4095 }), fc.integer({ min: 2, max: 17 }));
    fc.assert(
      fc.property(fc.array(fc.oneof(fc.nat(255), match), { maxLength: 1500, size: 'max' }), (tokens) => {
        const input = encode(tokens);
        expect(decompressRtf(input).equals(Buffer.from(decompressRTF(input)))).toBe(true);
      }),
    );
  });

  test('a claimed size of gigabytes reserves nothing', () => {
    const output = decompressRtf(compressed(Buffer.from('\0abc'), 0xffffffff));
    expect([output.toString(), output.buffer.byteLength < 100_000]).toEqual(['abc', true]);
  });

  test('a bomb stops at the limit', () => {
    // Sixteen bytes at a time from an even offset never reach the odd position that would mean "end".
    const cycle = Buffer.from(`ff${'000e'.repeat(8)}`, 'hex');
    expect(decompressRtf(compressed(Buffer.alloc(9 * 1024 * 1024, cycle), 0xffffffff)).length).toBe(MOST_RTF_BYTES);
  });
});

describe('an RTF body', () => {
  const FONTS = '{\\fonttbl{\\f0\\fcharset0 Arial;}{\\f1\\fcharset204 Arial Cyr;}{\\f2\\fcharset128 Gothic;}}';

  test.each([
    ['paragraphs, tabs and escapes', 'a\\par b\\tab\\{c\\}\\\\', 'a\r\nb\t{c}\\'],
    ['the code page of each font', "\\f0 caf\\'e9 {\\f1 \\'e4\\'e0} \\'e9", 'café да é'],
    ['double bytes whose second is a letter or a backslash', "\\f2 \\'83e\\'95\\\\", 'テ表'],
    ['Unicode without its fallback', "\\u8364?{\\uc2\\u26085\\'93\\'fa}\\u-10179?\\u-8704?!", '€日😀!'],
    ['what is not text', '{\\*\\generator x}{\\pict 00ff}{\\info{\\title t}}{\\pict\\bin3 }}}}a', 'a'],
    ['a field as it is shown', '{\\field{\\*\\fldinst HYPERLINK "x"}{\\fldrslt link}}', 'link'],
    ['groups nested without end', `${'{'.repeat(500_000)}a${'}'.repeat(500_000)}b`, 'ab'],
  ])('%s', (_, body, content) => {
    expect(read(`{\\rtf1\\ansi\\ansicpg1252\\deff0${FONTS}${body}}\0`)).toMatchObject({ isHtml: false, content });
  });

  const pieces = fc.constantFrom(
    '{\\*\\htmltag64 <p class="a">}',
    "{\\*\\htmltag84 <img alt=\\'e9\\{\\}>}",
    '{\\*\\mhtmltag84 <img src="rewritten">}',
    '{\\*\\htmltag4 \\par }',
    '\\htmlrtf {\\b hidden\\par}\\htmlrtf0 ',
    "\\htmlrtf {\\f1 \\htmlrtf0 \\'e4\\'e0\\htmlrtf }\\htmlrtf0 ",
    '{\\htmlrtf ends with its group}',
    '{\\pntext *\\tab}',
    'some text ',
    '\\u8364?',
    '\\tab ',
    '\r\n',
  );
  const wrap = (body) => `{\\rtf1\\ansi\\ansicpg1252\\fromhtml1\\deff0${FONTS}${body}}`;

  test('gives the HTML that an independent reader gives', () => {
    fc.assert(
      fc.property(fc.array(pieces), (chosen) => {
        const rtf = wrap(chosen.join(''));
        expect(read(rtf)).toMatchObject({
          isHtml: true,
          content: deEncapsulateSync(rtf, { decode: iconv.decode }).text,
        });
      }),
    );
  });

  test('never grows when it is damaged', () => {
    const sample = Buffer.from(wrap(fc.sample(pieces, 30).join('')));
    fc.assert(
      fc.property(mutationsOf(sample), (rtf) => readRtf(rtf, 1252).content.length <= rtf.length),
      { numRuns: 500 },
    );
  });
});

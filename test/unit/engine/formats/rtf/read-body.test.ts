import fc from 'fast-check';
import iconv from 'iconv-lite';
import { deEncapsulateSync } from 'rtf-stream-parser';
import { describe, expect, test } from 'vitest';
import { readRtfBody } from '../../../../../electron/engine/formats/rtf/read-body.ts';
import { mutationsOf } from '../../../../support/mime-reading.ts';

const read = (rtf) => readRtfBody(Buffer.from(rtf, 'latin1'), undefined);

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
      fc.property(mutationsOf(sample), (rtf) => readRtfBody(rtf, 1252).content.length <= rtf.length),
      { numRuns: 500 },
    );
  });
});

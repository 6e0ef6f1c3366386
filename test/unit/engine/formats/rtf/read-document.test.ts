import fc from 'fast-check';
import { DomUtils, parseDocument } from 'htmlparser2';
import { describe, expect, test } from 'vitest';
import { rtfToHtml } from '../../../../../electron/engine/formats/rtf/html/rtf-to-html.ts';
import { rtfToText } from '../../../../../electron/engine/formats/rtf/rtf-to-text.ts';
import { mutationsOf } from '../../../../support/mime-reading.ts';
import { BMP, buildRtf, DIB, EMF, FORMATTED, pict, WMF } from '../../../../support/rtf-fixture.ts';

const bytesOf = (body) => Buffer.from(buildRtf(body), 'latin1');
const htmlOf = (body, attachments?) => rtfToHtml(bytesOf(body), undefined, attachments).html;
/** Less styles and what is there only to carry them. */
const outlineOf = (body, attachments?) =>
  htmlOf(body, attachments)
    .replace(/ style="[^"]*"/g, '')
    .replace(/<\/?(span|div)>/g, '');
const raw = String.raw;

test.each([
  ['hyphens and spaces', raw`INV\_26 co\-op a\~b\emspace c\zwnj d`, 'INV\u201126 co\u00adop a\u00a0b\u2003c\u200cd'],
  [
    'a text box, once',
    raw`a{\shp{\*\shpinst{\sp{\sn shapeType}{\sv 202}}{\shptxt box\par}}{\shprslt{\*\do{\dptxbxtext box}}}}b`,
    'ab\nbox',
  ],
  [
    'text boxes in a group, and old ones',
    raw`{\shpgrp{\*\shpinst{\shp{\*\shpinst{\shptxt a}}}}}{\*\do{\dptxbxtext b}}`,
    '\na\nb',
  ],
  [
    'notes and comments',
    raw`a{\chftn}{\footnote\chftn b}{\*\footnote c}{\*\atnid X}{\*\annotation d} e`,
    'a e\nb\nc\nd',
  ],
  ['headers and footers, once', raw`{\header a}{\headerf a}{\footerr b}{\*\ftnsep x}c`, 'c\na\nb'],
  ['nested cells', raw`\intbl\itap2 a\nestcell b\nestcell{\*\nesttableprops\nestrow}{\nonesttables\par}`, 'a\tb\t\n'],
  ['the Unicode one of a pair', raw`{\upr{?}{\*\ud{\u26481?}}}`, '東'],
  ['nothing deleted', raw`a{\deleted b}c`, 'ac'],
  ["each font's code page, and symbols", raw`\'e9{\f3 \'e4\'e0}{\f2 J\u-3844?}`, 'éда☺✓'],
])('text: %s', (_, body, text) => {
  expect(rtfToText(bytesOf(body), undefined).text).toBe(text);
});

test('a code page that is not named is judged from the whole document', () => {
  const rtf = raw`{\rtf1 {\b \'df} \'e2\'fb\'f1\'fb\'eb\'e0\'fe \'f1\'f7\'e5\'f2 \'ed\'e0 \'ee\'ef\'eb\'e0\'f2\'f3}`;
  expect(rtfToText(Buffer.from(rtf), undefined).text).toBe('Я высылаю счет на оплату');
});

describe('HTML', () => {
  test.each([
    [
      'emphasis',
      raw`a{\b b\i c}{\ul d\ulnone e}{\strike f}{\super g}{\v h}`,
      '<p>a<b>b</b><b><i>c</i></b><u>d</u>e<s>f</s><sup>g</sup></p>',
    ],
    ['lines', raw`a\line b\par\par <c>&`, '<p>a<br>b</p><p><br></p><p>&lt;c&gt;&amp;</p>'],
    [
      'lists',
      raw`{\listtext 1.\tab}a\par{\pntext 2.\tab}b\par{\*\pn\pnlvlblt}c\par\pard d`,
      '<ol><li>a</li><li>b</li></ol><ul><li>c</li></ul><p>d</p>',
    ],
    [
      'links',
      raw`{\field{\*\fldinst HYPERLINK "https://a.example/" \\l "b"}{\fldrslt\plain c}} (https://d.example/?e&f).`,
      '<p><a href="https://a.example/#b">c</a> (<a href="https://d.example/?e&amp;f">https://d.example/?e&amp;f</a>).</p>',
    ],
    ['no link to a program', raw`{\field{\*\fldinst HYPERLINK "javascript:x"}{\fldrslt a}}`, '<p>a</p>'],
    [
      'merged cells',
      raw`\trowd\cellx200\intbl a\cell\row\trowd\clvmgf\cellx100\cellx200 b\cell c\cell\row\trowd\clvmrg\cellx100\cellx200\cell d\cell\row\pard e`,
      '<table><tr><td colspan="2"><p>a</p></td></tr><tr><td rowspan="2"><p>b</p></td><td><p>c</p></td></tr><tr><td><p>d</p></td></tr></table><p>e</p>',
    ],
    [
      'a table in a table',
      raw`\intbl\itap2 a\nestcell{\*\nesttableprops\trowd\cellx9\nestrow}\itap1 b\cell\trowd\cellx99\row`,
      '<table><tr><td><table><tr><td><p>a</p></td></tr></table><p>b</p></td></tr></table>',
    ],
    [
      'headers, text boxes and notes',
      raw`{\header a}b{\shp{\*\shpinst{\shptxt c}}}\chftn{\footnote\chftn d}`,
      '<p>a</p><hr><p>b<sup>1</sup></p><p>c</p><hr><p><sup>1</sup>d</p>',
    ],
    ['nothing but blanks', raw`\par \tab\par`, ''],
  ])('%s', (_, body, outline) => {
    expect(outlineOf(body)).toBe(outline);
  });

  test('fonts, sizes, colours, indents and borders', () => {
    const html = htmlOf(raw`\qr\li400\sa100\brdrt\brdrs\brdrw20\brdrcf1 {\fs31\cf1\highlight2 a}`);
    expect(html).toContain("font-family:'Calibri',sans-serif;font-size:15.5pt;color:#c00000;background-color:#ffff00");
    expect(html).toContain('margin-block:0pt 5pt;margin-inline:20pt 0pt;text-align:right;border-top:1pt solid #c00000');
    expect(htmlOf(raw`\cf3 black`)).not.toContain('color');
  });

  test('a bitmap shows, also from inside a metafile', () => {
    const image = `<img alt="Picture" src="data:image/bmp;base64,${BMP.toString('base64')}">`;
    const binary = `{\\pict\\dibitmap0\\bin${DIB.length} ${DIB.toString('latin1')}}`;
    const pictures = pict('dibitmap0', DIB) + binary + pict('wmetafile8', WMF) + pict('emfblip', EMF);
    expect(outlineOf(pictures + pict('emfblip', EMF.subarray(0, 44)))).toBe(
      `<p>${image.repeat(4)}Picture that cannot be shown here</p>`,
    );
  });

  test('a long document is cut', () => {
    const { html, cut } = rtfToHtml(bytesOf('line\\par '.repeat(50_000)), undefined);
    expect([cut, html.length < 3_500_000]).toEqual([true, true]);
  });

  test('damage gives only our own markup', () => {
    const sample = Buffer.from(FORMATTED.replace('Calibri', `"><script>'`), 'latin1');
    fc.assert(
      fc.property(mutationsOf(sample), (rtf) => {
        expect(rtfToText(rtf, 1252).text.length).toBeLessThanOrEqual(rtf.length);
        const elements = DomUtils.findAll(() => true, parseDocument(rtfToHtml(rtf, 1252).html).children);
        const names = elements.flatMap(({ name, attribs }) => [name, ...Object.keys(attribs)]);
        const ours =
          /^(div|p|span|br|hr|[abius]|su[bp]|[ou]l|li|table|t[rd]|img|style|href|src|alt|dir|(col|row)span)$/;
        expect(names.filter((name) => !ours.test(name))).toEqual([]);
      }),
      { numRuns: 200 },
    );
  });
});

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { htmlToText } from '../../../../../electron/engine/formats/text/html-to-text.ts';

test.each([
  ['<P>One\n  two</P><p>Three<br>four</p>', 'One two\n\nThree\nfour'],
  ['<div>In<b>voice</b> <i>12</i></div><div>Due</div>', 'Invoice 12\nDue'],
  ['<table><tr><td>a</td><td>b</td></tr><tr><td>c</td></tr></table>', 'a\tb\nc'],
  ['&auml;&nbsp;&lt;b&gt; &#x20AC;5 &#128;', 'ä <b> €5 €'],
  ['<title>T</title><style>p{}</style><script>a<b</script><!-- c --><xml><w:a>1</w:a></xml>Text', 'Text'],
  ['<title/><p>Text', 'Text'],
  ['<pre>a\n  b</pre>', 'a\n  b'],
  ['1 < 2', '1 < 2'],
])('%j', (html, text) => expect(htmlToText(html)).toBe(text));

test('deep nesting is no burden', () => {
  expect(htmlToText(`${'<div>'.repeat(500_000)}Text${'</p>'.repeat(500_000)}`)).toBe('Text');
});

test('a long table keeps the gaps between all its cells', () => {
  const rows = Array.from({ length: 5000 }, (_, index) => [`Part ${index}`, 'box', index]);
  const html = rows.map((cells) => `<tr><td>${cells.join('<td>')}`).join('');
  expect(htmlToText(html)).toBe(rows.map((cells) => cells.join('\t')).join('\n'));
});

test('every word survives any markup around it', () =>
  fc.assert(
    fc.property(
      fc.array(fc.tuple(fc.stringMatching(/^[!-~]{1,8}$/), fc.constantFrom(' ', '<br>', '</p>', '<td>', ' <b x=">">'))),
      (pairs) => {
        const html = pairs.map(([word, gap]) => word.replaceAll('&', '&amp;').replaceAll('<', '&lt;') + gap).join('');
        expect(htmlToText(html).match(/\S+/g) ?? []).toEqual(pairs.map(([word]) => word));
      },
    ),
  ));

import { expect, test } from 'vitest';
import { shownInBody } from '../../../../electron/engine/formats/inline.ts';

const shows = (html, part, mediaType = 'image/png') => shownInBody({ html })({ name: 'a.png', ...part }, mediaType);

test.each([
  ['<img src="cid:one@example.com">', { contentId: 'one@example.com' }],
  ["<IMG SRC = 'CID:One%40example.com'>", { contentId: 'one@example.com' }],
  ['<td background=cid:one>', { contentId: 'one' }],
  ['<p style="background: url(&quot;cid:one&quot;)">', { contentId: 'one' }],
  ['<img src="cid:a.png">', {}],
  ['<img src="https://example.com/a?b&amp;c">', { contentLocation: 'https://example.com/a?b&c' }],
  [null, { placedInBody: true }],
])('%j shows the image', (html, part) => expect(shows(html, part)).toBe(true));

test.each([
  [null, { contentId: 'one' }],
  ['<img src="cid:one1">', { contentId: 'one' }],
  ['<a href="cid:one">The plan</a>', { contentId: 'one' }],
  ['<img src="cid:">', { name: '' }],
  ['<p>See a.png</p>', {}],
])('%j does not', (html, part) => expect(shows(html, part)).toBe(false));

test('a PDF is never inline', () => {
  expect(shows('<img src="cid:one">', { contentId: 'one', placedInBody: true }, 'application/pdf')).toBe(false);
});

test("Word's compressed drawings count as images", () => {
  expect(shows('<v:imagedata src="cid:one"/>', { name: 'image002.emz', contentId: 'one' }, 'application/gzip')).toBe(
    true,
  );
});

test('sorts 10,000 images against a long body', () => {
  const ids = Array.from({ length: 10_000 }, (_, index) => `image${index}`);
  const html = ids
    .slice(5000)
    .map((id) => `<img src="cid:${id}">${'url( src='.repeat(50)}>`)
    .join('');
  const isShown = shownInBody({ html });
  expect(ids.filter((contentId) => isShown({ name: '', contentId }, 'image/png'))).toEqual(ids.slice(5000));
});

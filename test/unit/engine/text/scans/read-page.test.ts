import { expect, test } from 'vitest';
import { wordsOn } from '../../../../../electron/contract/scans.ts';
import { compileProgram } from '../../../../../electron/engine/text/scans/program.ts';
import { readPage } from '../../../../../electron/engine/text/scans/read-page.ts';
import { buildPdfOfPages } from '../../../../support/document-fixtures.ts';
import { buildScan, drawLines, pngOf, scannedPage, tiffOf } from '../../../../support/scan-fixtures.ts';
import { Workspace } from '../../../../support/workspace.ts';

const program = await compileProgram();
const TEXT = 'Invoice for forty walnut cabinets\nPayment is due within thirty days';

async function read(bytes, { page = 0, code = 'eng' } = {}) {
  const path = new Workspace().write('scan', await bytes);
  return readPage({ program, languages: [{ code }], source: { path, page } });
}

/** The middle of the first word, in hundredths of the page from its centre. Upright, that is 27 left and 25 up. */
function firstWordAt(reading) {
  const { left, top, width, height } = wordsOn(reading)[0].box;
  return [left + width / 2, top + height / 2].map((fraction) => fraction * 100 - 50);
}
const near = (...values) => values.map((value) => expect.toSatisfy((found) => Math.abs(found - value) < 1.5));

test.for([0, 4, -30, 90, 180, 263])(
  'reads lines at %i degrees, and gives boxes on the page as it lies',
  async (degrees) => {
    const reading = await read(buildScan(TEXT, degrees));
    expect(reading.text).toBe(TEXT);
    const [cos, sin] = [Math.cos, Math.sin].map((ratio) => ratio((degrees * Math.PI) / 180));
    expect(firstWordAt(reading)).toEqual(near(-26.5 * cos + 25 * sin, -26.5 * sin - 25 * cos));
  },
);

test('reads white on black, and what lies in a shadow', async () => {
  const picture = await drawLines(TEXT);
  const changed = (change) => pngOf({ ...picture, pixels: picture.pixels.map(change) });
  expect((await read(changed((level) => 255 - level))).text).toBe(TEXT);
  const light = (at) => 0.25 + (0.75 * (at % picture.width)) / picture.width;
  expect((await read(changed((level, at) => (80 + level * 0.68) * light(at)))).text).toBe(TEXT);
});

test("boxes follow a TIFF's orientation and a PDF's rotation, as a viewer does", async () => {
  const sideways = await drawLines(TEXT, -90);
  const thumbnail = { ...sideways, tags: { 254: 1 } };
  const tiff = tiffOf([await drawLines('Cover'), thumbnail, { ...sideways, tags: { 274: 6 } }]);
  expect(firstWordAt(await read(tiff, { page: 1 }))).toEqual(near(-26.5, -25));
  const pdf = buildPdfOfPages([scannedPage(sideways)], { page: '/Rotate 90 /CropBox [0 247 595 842]', trailer: '' });
  expect(firstWordAt(await read(pdf))).toEqual(near(-26.5, -25));
});

test('a fax of half the height is stretched', async () => {
  const { width, height, pixels } = await drawLines(TEXT);
  const halved = pixels.filter((_, at) => Math.floor(at / width) % 2 === 0);
  const fax = tiffOf([{ width, height: height / 2, pixels: halved, tags: { 282: 204, 283: 98 } }]);
  expect((await read(fax)).text).toBe(TEXT);
});

test('a blank page has no words, and a bad one says what is wrong with it', async () => {
  const blank = await drawLines('');
  expect(await read(pngOf(blank))).toEqual({ outcome: 'done', text: '', boxes: new Uint16Array() });
  expect((await read((await buildScan(TEXT)).subarray(0, 500))).problem).toMatch(/damaged/);
  expect((await read(tiffOf([{ ...blank, tags: { 259: 34712 } }]))).problem).toMatch(/cannot decode/);
  expect((await read(tiffOf([{ ...blank, tags: { 256: 9000, 257: 9000 } }]))).problem).toMatch(/51 million pixels/);
});

test('another language brings its letters', async () => {
  const text = 'Grüße aus München für Jürgen';
  expect((await read(buildScan(text), { code: 'deu' })).text).toBe(text);
});

test('reads a white heading on a dark band, on a page that is otherwise black on white', async () => {
  const page = await drawLines(`Quarterly statement of account\n\n${TEXT}`);
  for (let y = 158; y < 202; y += 1) {
    for (let at = y * page.width + 90; at < y * page.width + 600; at += 1) page.pixels[at] = 255 - page.pixels[at];
  }
  expect((await read(pngOf(page))).text).toBe(`Quarterly statement of account\n${TEXT}`);
});

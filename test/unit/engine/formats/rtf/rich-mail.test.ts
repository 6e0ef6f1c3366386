import { expect, test } from 'vitest';
import { integerProperty } from '../../../../../electron/engine/formats/mapi/item.ts';
import { ID } from '../../../../../electron/engine/formats/mapi/tags.ts';
import { Library } from '../../../../../electron/engine/storage/library.ts';
import { noise } from '../../../../support/blob-fixture.ts';
import { rtfProperty, storageOf } from '../../../../support/mapi-reading.ts';
import { buildMsg } from '../../../../support/msg-fixture.ts';
import { openEngine } from '../../../../support/open-engine.ts';
import { buildPst } from '../../../../support/pst-fixture.ts';
import { BMP, buildRtf, DIB, EMF, pict, WMF } from '../../../../support/rtf-fixture.ts';
import { buildTnef } from '../../../../support/tnef-fixture.ts';

const PNG = Buffer.concat([Buffer.from('89504e470d0a1a0a', 'hex'), noise(40)]);
const JPEG = Buffer.concat([Buffer.from('ffd8ffe0', 'hex'), noise(40)]);
const message = (body, more = {}) => ({ subject: 'Damage', properties: [rtfProperty(buildRtf(body))], ...more });

const PICTURES = [
  `{\\*\\shppict${pict('pngblip', PNG)}}{\\nonshppict${pict('wmetafile8', noise(30))}}`,
  `{\\shp{\\*\\shpinst{\\sp{\\sn pib}{\\sv ${pict('jpegblip', JPEG)}}}}}`,
  pict('dibitmap0', DIB) + pict('emfblip', EMF) + pict('wmetafile8', WMF) + pict('pngblip', PNG),
].join('');

test.each([
  ['a.msg', buildMsg(message(PICTURES, { text: 'Plain words. '.repeat(40) }))],
  ['winmail.dat', buildTnef(message(PICTURES))],
  ['a.pst', buildPst({ folders: [{ name: 'Inbox', messages: [message(PICTURES)] }] })],
])('pictures in the body of %s are stored inline, once each', async (name, bytes) => {
  const { add, items, workspace } = openEngine();
  await add(name, bytes);
  const files = (await items()).filter(({ kind }) => kind === 'file');
  expect(files.map((file) => [file.name, file.inline, workspace.read(file)])).toEqual([
    ['Picture 1.png', true, PNG],
    ['Picture 2.jpg', true, JPEG],
    ['Picture 3.bmp', true, BMP],
    ['Picture 4.emf', true, EMF],
    ['Picture 5.wmf', true, WMF],
  ]);
});

test('all its words are found, and fingerprints are those that the first release stored', async () => {
  const { add, titles, workspace } = openEngine();
  const body = String.raw`{\b INV\_2026} {\shp{\*\shpinst{\shptxt boxed}}}{\*\footnote noted}${pict('pngblip', PNG.subarray(0, 8))}`;
  await add('a.msg', buildMsg(message(body)));
  expect(await titles({ text: 'INV-2026 boxed noted' })).toEqual(['Damage']);
  const wrapped = rtfProperty('{\\rtf1\\fromhtml1{\\*\\htmltag <p>}Hello}');
  await add('b.msg', buildMsg({ subject: 'Short', text: 'Hi', properties: [wrapped] }));
  const library = Library.open(workspace.library);
  const fingerprints = library.catalogue.sql("SELECT fingerprint FROM items WHERE kind = 'message' ORDER BY number");
  expect(fingerprints.pluck().all()).toEqual([
    '73019a19dcd6ef0955c3e25085bd5ea2712665f1df8dc25a380fa4ca0218dff5',
    'fff3ddc4170a21246f3b1d5274afb7cf1f350fa964e865783929eb7cd7b10ec6',
  ]);
  library.close();
});

test('attachments show where they were placed', async () => {
  const at = (position) => [integerProperty(ID.renderingPosition, position)];
  const attachments = [
    { name: 'last.txt', bytes: 'a', properties: at(9) },
    { name: 'nowhere.txt', bytes: 'b', properties: at(-1) },
    { name: 'Picture (Device Independent Bitmap)', oleObject: storageOf({ CONTENTS: BMP }), properties: at(4) },
  ];
  const { add, run } = openEngine();
  const id = await add('a.msg', buildMsg(message(String.raw`See \objattph  and \objattph .`, { attachments })));
  const { html } = (await run('preview-message', id)).message;
  expect(html.replace(/<img[^>]*>/, '[picture]').replace(/<[^>]*>/g, '')).toBe('See [picture] and last.txt.');
});

test('plain text that Outlook stored as RTF stays plain, and an RTF file shows as HTML', async () => {
  const { add, run } = openEngine();
  const plain = await add('a.msg', buildMsg({ text: 'Hi', properties: [rtfProperty('{\\rtf1\\fromtext Hi}')] }));
  expect((await run('preview-message', plain)).message).toMatchObject({ text: 'Hi', html: null });
  const file = await add('letter.doc', `\ufeff${buildRtf('\\b Dear')}`);
  expect(await run('preview-text', file)).toEqual({
    form: 'html',
    text: expect.stringContaining('<b>Dear'),
    cut: false,
  });
});

import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from '../support/app.ts';

/** Electron 44 replaced the clipboard's methods with the web's. */
function copy({ app }, type, bytes) {
  return app.evaluate(
    async ({ clipboard, nativeImage, ClipboardItem }, { type, base64 }) => {
      const bytes = Buffer.from(base64, 'base64');
      if (ClipboardItem) await clipboard.write([new ClipboardItem({ [type]: new Blob([bytes], { type }) })]);
      else if (type === 'image/png') clipboard.writeImage(nativeImage.createFromBuffer(bytes));
      else clipboard.writeBuffer(type, bytes);
    },
    { type, base64: bytes.toString('base64') },
  );
}

test('Ctrl+V stores copied files and folders', async ({ intray }) => {
  const paths = [intray.write('Grüße 1.txt', 'one'), join(intray.write('Scans/page.txt', 'two'), '..')];
  await copy(intray, 'text/uri-list', Buffer.from(paths.map((path) => pathToFileURL(path)).join('\r\n')));
  await intray.paste();
  await expect(intray.summary).toHaveText('2 stored');
  expect([intray.read('Grüße 1.txt'), intray.read('page.txt')].map(String)).toEqual(['one', 'two']);
});

test('Ctrl+V stores a copied image', async ({ intray }) => {
  await copy(
    intray,
    'image/png',
    await intray.page.screenshot({ clip: { x: 0, y: 0, width: 31, height: 17 }, scale: 'css' }),
  );
  await intray.paste();
  await expect(intray.summary).toHaveText('1 stored');
  const png = intray.read('image.png');
  expect([png.toString('latin1', 1, 4), png.readUInt32BE(16), png.readUInt32BE(20)]).toEqual(['PNG', 31, 17]);
});

test('pasted text goes into a field, and elsewhere is said to be nothing to store', async ({ intray }) => {
  await intray.add({ 'a.txt': 'a' });
  await intray.app.evaluate(({ clipboard }) => clipboard.writeText('offer'));
  await intray.page.getByRole('searchbox').press('ControlOrMeta+V');
  await expect(intray.page.getByRole('searchbox')).toHaveValue('offer');
  await expect(intray.notices).toBeEmpty();
  await intray.paste();
  await expect(intray.notices).toContainText('nothing on the clipboard to store');
});

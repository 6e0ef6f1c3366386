import { expect, test } from 'vitest';
import { Workspace } from '../../support/workspace.ts';

const LINK = '[InternetShortcut]\r\nURL=https://example.com/Contract.pdf\r\n';

test.each([
  ['Contract.pdf.url', Buffer.from(LINK)],
  ['CONTRACT.URL', Buffer.from(`\ufeff${LINK}`, 'utf16le')],
  ['Contract.webloc', Buffer.from('<?xml version="1.0"?><plist><dict><key>URL</key></dict></plist>')],
])('%s is stored as it is, with a word that it is only a link', async (name, bytes) => {
  const workspace = new Workspace();
  workspace.write(name, bytes);
  const { status, stdout } = await workspace.run(['add', name]);
  expect([status, String(stdout)]).toEqual([0, expect.stringContaining('Only the link was stored, not the document')]);
  const [item] = await workspace.items();
  expect(item).toMatchObject({ name, status: 'ok', warnings: [expect.stringContaining('Only the link')] });
  expect(workspace.read(item).equals(bytes)).toBe(true);
});

test('a document that only mentions a link gets no such word', async () => {
  const workspace = new Workspace();
  workspace.write('about.url.txt', LINK);
  await workspace.run(['add', 'about.url.txt']);
  expect(await workspace.items()).toMatchObject([{ warnings: [] }]);
});

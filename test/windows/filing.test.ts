import { expect, test } from 'vitest';
import { buildEml } from '../support/eml-fixture.ts';
import { WindowsWorkspace } from './support/command-line.ts';

test('where the disk ignores case, items move and names change only their case', async () => {
  const desk = new WindowsWorkspace();
  desk.write('in/acme/offer.eml', buildEml({ subject: 'offer', attachments: [{ name: 'a.txt', bytes: 'a' }] }));
  desk.write('in/acme/empty.txt', '');
  const [file, message] = await desk.done('add', 'in\\acme', '--keep-folders', '--no-text');

  await desk.done('rename', message.id, 'OFFER');
  await desk.done('rename', file.id, 'Empty');
  await desk.done('folder', 'rename', 'acme', 'Acme');
  await desk.done('move', message.id, '--to', 'ACME\\Offers');
  expect(desk.visibleFiles()).toEqual([
    'Acme/Empty.txt',
    'Acme/Offers/2026-03-02 OFFER/OFFER.eml',
    'Acme/Offers/2026-03-02 OFFER/a.txt',
  ]);
  expect(await desk.done('verify')).toEqual([]);
});

// Takes the pictures of the README and the guide, from the real window on invented mail.

import { fileURLToPath } from 'node:url';
import { expect, test } from '../support/app.ts';
import { buildPdf } from '../support/document-fixtures.ts';
import { buildMsg } from '../support/msg-fixture.ts';

const pdf = (name: string, text: string) => ({ name, bytes: buildPdf(text) });
const SENDERS = {
  sales: 'Acme Sales <sales@acme.example>',
  accounts: 'Acme Accounts <accounts@acme.example>',
  birch: 'Birch & Co <office@birch.example>',
  paper: 'Paper Supplies <billing@paper.example>',
};
const OFFER =
  'Offer for March\n12 standing desks at 410.00 each\n12 office chairs at 185.00 each\nDelivery and assembly are included.\nTotal: 7,140.00';

/** By folder: the sender, day, subject, text and attachments of each message. */
const MAIL = {
  'Suppliers/Paper': [
    ['paper', 3, 'Invoice for November', 'Your invoice is attached.', pdf('doc_8841.pdf', 'Invoice 8841')],
    ['paper', 17, 'Invoice for December', 'Your invoice is attached.', pdf('doc_9120.pdf', 'Invoice 9120')],
  ],
  'Clients/Birch & Co': [
    [
      'birch',
      8,
      'Reception furniture',
      'Our wish list is attached.',
      pdf('wish list.pdf', 'Reception\nTwo standing desks and a bench'),
    ],
  ],
  'Clients/Acme': [
    ['sales', 1, 'Delivery dates', 'We can deliver in the first week of March.'],
    ['accounts', 2, 'Invoice 2026-0142', 'Payment is due within thirty days.', pdf('INV0142.pdf', 'Invoice 2026-0142')],
    ['sales', 4, 'Lease renewal, second floor', 'The signed lease is attached.', pdf('lease.pdf', 'Lease')],
    ['sales', 7, 'Minutes of our meeting', 'Please check the dates on page one.', pdf('minutes.pdf', 'Minutes')],
    [
      'sales',
      9,
      'Offer for March',
      'Good morning,\n\nOur offer for the desks and chairs is attached, with our price list.\n\nKind regards\nAcme Sales',
      pdf('offer.pdf', OFFER),
      pdf('price list.pdf', 'Price list\nStanding desks from 410.00'),
    ],
  ],
  '': [['accounts', 14, 'Statement of account', 'Your statement is attached.', pdf('statement.pdf', 'Statement')]],
};

test('pictures', async ({ unstarted: intray }) => {
  for (const [folder, messages] of Object.entries(MAIL)) {
    const paths = messages.map(([sender, day, subject, text, ...attachments]) => {
      const date = new Date(Date.UTC(2026, 11, day, 9, 30)).toISOString();
      const message = { from: SENDERS[sender], to: 'Office <office@example.com>', date, subject, text, attachments };
      return intray.write(`${subject}.msg`, buildMsg(message));
    });
    await intray.command('add', ...paths, ...(folder ? ['--to', folder] : []));
  }
  const idOf = async (query: string) => JSON.parse((await intray.command('list', query, '--json')).stdout).id;
  await intray.command('tag', await idOf('subject:offer type:message'), '--add', 'To answer');
  await intray.command('tag', await idOf('subject:0142 type:message'), '--add', 'Unpaid');
  await intray.command('search', 'save', 'Invoices', 'invoice');

  await intray.launch();
  const { page, dialog } = intray;
  const take = async (name: string, part = page) => {
    await page.mouse.move(0, 0);
    await page.waitForTimeout(700);
    await part.screenshot({ path: fileURLToPath(new URL(`../../native-docs/images/${name}.png`, import.meta.url)) });
  };

  await intray.view('Not filed yet').click();
  await intray.row('Statement').click();
  await intray.menu('move');
  await expect(dialog).toContainText('Acme');
  await take('move', dialog);
  await page.keyboard.press('Escape');

  await intray.view('All').click();
  await intray.search('standing desks');
  await intray.row('offer.pdf').click();
  await expect(intray.detail.getByRole('search')).toContainText('1 of');
  await take('search');

  await intray.search('invoice');
  await page.getByRole('listbox').press('Escape');
  await intray.menu('save-attachments');
  await expect(dialog).toContainText('3 files to save');
  await take('save', dialog);
  await page.keyboard.press('Escape');

  await intray.search('');
  await page.getByRole('treeitem', { name: 'Clients' }).press('ArrowRight');
  await page.getByRole('treeitem', { name: 'Acme' }).click();
  await expect(intray.rows).toHaveCount(5);
  await intray.row('Offer for March').click();
  await expect(intray.detail).toContainText('Kind regards');
  await take('window');

  await intray.row('Lease').click({ modifiers: ['Shift'] });
  await intray.menu('save-pdf');
  await expect(dialog).toContainText('3 messages to save');
  await take('pdf', dialog);
});

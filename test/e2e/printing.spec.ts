import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expectAccessible } from '../support/accessible.ts';
import { expect, type Intray, test } from '../support/app.ts';
import { INVITATION } from '../support/card-fixtures.ts';
import { buildPdf } from '../support/document-fixtures.ts';
import { buildEml } from '../support/eml-fixture.ts';
import { protectPdf } from '../support/protected-pdf.ts';
import { startReceiver } from '../support/receiver.ts';
import { drawLines, tiffOf } from '../support/scan-fixtures.ts';
import { buildPng } from '../support/window-inputs.ts';

const poppler = (program: string, ...args: string[]) => execFileSync(program, args, { encoding: 'utf8' });
/** The text of each page. Words that lie off the page are not in it. */
const pagesOf = (pdf: string) => poppler('pdftotext', '-layout', pdf, '-').split('\f').slice(0, -1);
const pagesWithPictures = (pdf: string) =>
  poppler('pdfimages', '-list', pdf)
    .match(/^ *\d+(?= +\d+ image)/gm)
    ?.map(Number);

async function buildOrder() {
  const sheet = await drawLines('A fax');
  return buildEml({
    subject: 'Order <b>12</b> & more',
    html: '<style>h1, dl { display: none } p { page: WordSection1 }</style><p>Please <b>deliver</b> on Monday.</p><img src="cid:logo">',
    attachments: [
      { name: 'logo.png', bytes: buildPng(40, 20), contentId: 'logo' },
      { name: 'terms.pdf', bytes: buildPdf('Terms of sale\fSecond page of terms') },
      { name: 'photo.png', bytes: buildPng(900, 1200) },
      { name: 'fax.tif', bytes: tiffOf([sheet, sheet]) },
      { name: 'payslip.pdf', bytes: await protectPdf(buildPdf('Secret'), 'unknown') },
      { name: 'notes.txt', bytes: 'Not printed' },
    ],
  });
}

/** Saves the selection through the dialog, and gives the paths of all PDFs in the folder. */
async function saveAsPdf(intray: Intray, fillIn = async () => {}) {
  const folder = join(intray.folder, 'out');
  mkdirSync(folder, { recursive: true });
  await intray.desktop.pick(folder);
  await intray.menu('save-pdf');
  await expect(intray.dialog.getByRole('listitem').first()).toBeVisible();
  await fillIn();
  await intray.dialog.getByRole('button', { name: /^Save…?$/ }).click();
  await expect(intray.notices).toContainText(/Saved \d+ PDFs? in/, { timeout: 60_000 });
  await intray.button('Dismiss').click();
  return readdirSync(folder)
    .sort()
    .map((name) => join(folder, name));
}

test('a selection is saved as PDFs under a name pattern, with or without its attachments', async ({ intray }) => {
  await intray.add({ 'order.eml': await buildOrder(), 'invitation.eml': INVITATION, 'loose.txt': 'Loose' });
  await intray.view('Messages').click();
  await expect(intray.rows).toHaveCount(2);
  await intray.rows.first().click();
  await intray.page.keyboard.press('ControlOrMeta+a');
  const [invitation, order] = await saveAsPdf(intray, async () => {
    const name = intray.dialog.getByRole('textbox', { name: 'Name' });
    await name.fill('{nothing}');
    await expect(intray.button('Save…')).toBeDisabled();
    await name.fill('{year} {subject}');
    await expect(intray.dialog).toContainText('2026 Invitation Budget review.pdf');
    await expectAccessible(intray);
  });
  expect(pagesOf(invitation)).toEqual([expect.stringMatching(/Invitation: Budget review\s+When .*UTC/s)]);
  const [page, ...more] = pagesOf(order);
  expect(page).toMatch(
    /^Order <b>12<\/b> & more\s+From +Accounts <accounts@example.com>\s+To +Office.*Sent +Mar 2, 2026/s,
  );
  expect(page).toMatch(
    /Attachments +terms\.pdf \(.*photo\.png.*fax\.tif.*payslip\.pdf.*notes\.txt.*deliver on Monday/s,
  );
  expect([more, pagesWithPictures(order), page.includes('logo')]).toEqual([[], [1], false]);

  await intray.row('Order').click();
  const all = await saveAsPdf(intray, () => intray.dialog.getByLabel('Append attached PDFs and pictures (4)').check());
  const whole = all.find((path) => path.endsWith('(2).pdf'));
  expect(
    pagesOf(whole)
      .map((text) => text.trim())
      .slice(1),
  ).toEqual(['', '', '', 'Terms of sale', 'Second page of terms']);
  expect(pagesWithPictures(whole)).toEqual([1, 2, 3, 4]);
  await expect(intray.activity).toContainText('payslip.pdf is left out: it needs a password.');
  await intray.detail.getByText('History').click();
  await expect(intray.detail.getByRole('cell', { name: 'Exported' })).toHaveCount(2);

  // A folder that has gone is told in the dialog, where another can be chosen.
  rmSync(join(intray.folder, 'out'), { recursive: true });
  intray.write('../out', '');
  await intray.menu('save-pdf');
  await intray.button('Save').click();
  await expect(intray.dialog.getByRole('alert')).toContainText('Choose a folder');
});

test('wide tables and long mail are printed whole', async ({ intray }) => {
  const cells = (count: number) => Array.from({ length: count }, (_, index) => `Column${index + 100}`);
  const table = (count: number) =>
    `<table><tr><td nowrap style="padding: 4px">${cells(count).join('<td nowrap style="padding: 4px">')}</table>`;
  const lines = Array.from({ length: 150 }, (_, index) => `Line${index + 100}`);
  await intray.add({
    'a.eml': buildEml({ subject: 'A', html: table(10) }),
    'b.eml': buildEml({ subject: 'B', html: table(40) }),
    'c.eml': buildEml({ subject: 'C', html: `<div style="overflow: auto; width: 300px">${table(16)}</div>` }),
    'd.eml': buildEml({
      subject: 'D',
      html: `<style>html, body { height: 100%; overflow: auto }</style>${lines.join('<br>')}`,
    }),
    'e.eml': buildEml({ subject: 'E', text: lines.join('') }),
  });
  await intray.rows.first().click();
  await intray.page.keyboard.press('ControlOrMeta+a');
  const saved = await saveAsPdf(intray);
  const words = saved.map((path) =>
    pagesOf(path)
      .join('')
      .replace(/\s/g, '')
      .match(/(Column|Line)\d{3}/g),
  );
  expect(words).toEqual([cells(10), cells(40), cells(16), lines, lines]);
  const isAcross = (path: string) => {
    const [, width, height] = /Page size: +([\d.]+) x ([\d.]+)/.exec(poppler('pdfinfo', path));
    return Number(width) > Number(height);
  };
  expect(saved.map(isAcross)).toEqual([false, true, true, false, false]);
});

test('mail that is printed can run nothing and fetch nothing', async ({ intray }) => {
  const receiver = await startReceiver();
  const html = `<style>@import url(${receiver.url}); p { background: url(${receiver.url}) }</style>
    <script>document.title = 'ran'</script><img src="${receiver.url}" onerror="document.title = 'ran'"><p>Harmless</p>`;
  await intray.add({ 'mail.eml': buildEml({ subject: 'Offer', html }) });
  await intray.row('Offer').click();
  const [pdf] = await saveAsPdf(intray);
  await receiver.close();
  expect([pagesOf(pdf)[0], poppler('pdfinfo', pdf), receiver.requests]).toEqual([
    expect.stringContaining('Harmless'),
    expect.stringMatching(/Title: +Offer\n/),
    [],
  ]);
});

test('Print hands the system one document for the whole selection', async ({ intray }) => {
  await intray.add({ 'order.eml': await buildOrder(), 'invitation.eml': INVITATION, 'loose.txt': 'Loose' });
  const paper = join(intray.folder, 'paper.pdf');
  await intray.desktop.printInto(paper);
  await intray.row('Budget review').click();
  await intray.button('Print').click();
  await expect(intray.dialog).toBeHidden();
  await expect(intray.activity).toContainText('Sent 1 item to the printer.');
  expect(pagesOf(paper)).toEqual([expect.stringContaining('Budget review')]);

  rmSync(paper);
  await intray.row('Order').click({ modifiers: ['ControlOrMeta'] });
  await intray.row('loose.txt').click({ modifiers: ['ControlOrMeta'] });
  await intray.page.keyboard.press('ControlOrMeta+p');
  await expect(intray.dialog).toContainText('leaves out 1 item');
  await intray.dialog.getByLabel('Also print attached PDFs and pictures (4)').check();
  await expectAccessible(intray);
  await intray.dialog.getByRole('button', { name: 'Print…' }).click();
  await expect(intray.activity).toContainText('payslip.pdf is left out: it needs a password.', { timeout: 60_000 });
  expect(existsSync(paper)).toBe(true);
  expect(pagesOf(paper).map((text) => text.trim().slice(0, 6))).toEqual(['Invita', 'Order ', '', '', '', '', '']);
  expect(pagesWithPictures(paper)).toEqual([2, 3, 4, 5, 6, 7]);
  await expect.poll(() => intray.app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows().length)).toBe(1);
});

import { expect, test } from '../support/app.ts';
import { buildEml } from '../support/eml-fixture.ts';
import { INVOICE, OFFER, withPassword } from '../support/window-inputs.ts';

const [OFFER_TITLE, INVOICE_TITLE] = ['Offer for March', 'Invoice from the café'];

test.beforeEach(({ intray }) =>
  intray.add({ 'offer.msg': OFFER, 'invoice.eml': INVOICE, 'pay.enc': withPassword('x', 'secret') }),
);

test('search works as you type, inside attachments too, and highlights what matched', async ({ intray }) => {
  await intray.page.keyboard.press('ControlOrMeta+f');
  await intray.page.keyboard.type('ergo');
  await expect(intray.titles).toHaveText(['offer.pdf']);
  await expect(intray.rows.locator('mark')).toHaveText([/^ergo/]);
  await expect(intray.rows).toContainText(['Forty ergonomic chairs']);

  await intray.search('CAFE');
  await expect(intray.row(INVOICE_TITLE).locator('mark').first()).toHaveText('café');
  await intray.search('from:sales type:pdf');
  await expect(intray.titles).toHaveText(['offer.pdf']);

  await intray.search('"unclosed ( zebra* OR');
  await expect(intray.page.getByText('Nothing matches')).toBeVisible();
  await intray.button('Clear search').click();
  await expect(intray.rows).toHaveCount(3);
});

test('views and filters narrow the list, and it sorts', async ({ intray }) => {
  const choose = (name: string, label: string) => intray.page.getByRole('combobox', { name }).selectOption({ label });
  await intray.view('Needs attention').click();
  await expect(intray.titles).toHaveText(['pay.enc']);
  await intray.view('Attachments').click();
  await expect(intray.titles).toHaveText(['pay.enc', 'amounts.csv', 'offer.pdf']);
  await choose('Type', 'PDF');
  await expect(intray.titles).toHaveText(['offer.pdf']);
  await choose('Type', 'Any type');

  await intray.menu('view-messages');
  await expect(intray.titles).toHaveText([INVOICE_TITLE, OFFER_TITLE]);
  await choose('Sort by', 'Date sent');
  await expect(intray.titles).toHaveText([OFFER_TITLE, INVOICE_TITLE]);
  await intray.button('Sort ascending').click();
  await expect(intray.titles).toHaveText([INVOICE_TITLE, OFFER_TITLE]);

  await intray.page.getByRole('combobox', { name: 'Sender' }).focus();
  await choose('Sender', 'Sales <sales@example.com>');
  await expect(intray.titles).toHaveText([OFFER_TITLE]);
  await choose('Sender', 'Any sender');

  await choose('Date', 'Between…');
  await intray.page.getByLabel('To', { exact: true }).fill('2024-06-10');
  await expect(intray.titles).toHaveText([INVOICE_TITLE]);
  await intray.page.getByLabel('From', { exact: true }).fill('2024-06-11');
  await expect(intray.rows).toHaveCount(0);

  await intray.add({ 'new.eml': buildEml({ subject: 'Recent', date: new Date() }) });
  await choose('Date', 'Last 7 days');
  await expect(intray.titles).toHaveText(['Recent']);
});

test('the mouse selects one, several or a range', async ({ intray }) => {
  const selected = intray.page.locator('[aria-selected=true] strong');
  await intray.row('pay.enc').click();
  await intray.row(OFFER_TITLE).click({ modifiers: ['ControlOrMeta'] });
  await expect(selected).toHaveText(['pay.enc', OFFER_TITLE]);
  await intray.row(INVOICE_TITLE).click({ modifiers: ['Shift'] });
  await expect(selected).toHaveText([INVOICE_TITLE, OFFER_TITLE]);
  await expect(intray.detail).toContainText('2 items selected');
});

test('the keyboard alone finds, opens, removes and restores', async ({ intray }) => {
  const { keyboard } = intray.page;
  const desktop = await intray.desktop.watch();
  const heading = intray.detail.getByRole('heading', { level: 2 });

  await keyboard.press('ControlOrMeta+2');
  await expect(intray.rows).toHaveCount(2);
  await keyboard.press('ControlOrMeta+f');
  await keyboard.press('ArrowDown');
  await expect(heading).toHaveText(INVOICE_TITLE);
  await keyboard.press('ArrowDown');
  await expect(heading).toHaveText(OFFER_TITLE);
  await keyboard.press('Enter');
  await expect.poll(desktop).toEqual([['open', intray.pathOf('offer.msg')]]);

  await keyboard.press('Delete');
  await expect(intray.titles).toHaveText([INVOICE_TITLE]);
  await expect(heading).toHaveText(INVOICE_TITLE);
  await keyboard.press('ControlOrMeta+z');
  await expect(intray.rows).toHaveCount(2);
  await keyboard.press('ControlOrMeta+a');
  await expect(heading).toHaveText('2 items selected');

  await keyboard.press('F1');
  await expect(intray.dialog).toContainText('from:accounts');
  await keyboard.press('Escape');
  await expect(intray.page.getByRole('listbox')).toBeFocused();
});

test('Delete in the search box removes no item', async ({ intray }) => {
  await intray.row(OFFER_TITLE).click();
  await intray.page.getByRole('searchbox').press('Delete');
  await intray.view('Trash').click();
  await expect(intray.page.getByText('The trash is empty')).toBeVisible();
});

test('a click on the view that is shown leaves the list where it is', async ({ intray }) => {
  await intray.add(Object.fromEntries(Array.from({ length: 120 }, (_, index) => [`note ${index}.txt`, `${index}`])));
  const list = intray.page.getByRole('listbox');
  await intray.view('All').click();
  await list.evaluate((element) => element.scrollTo({ top: element.scrollHeight }));
  await expect(intray.row('note 0.txt')).toBeInViewport();
  await expect(intray.page.getByRole('region', { name: 'Results' })).toHaveAttribute('aria-busy', 'false');
  await intray.view('All').click();
  await expect(intray.page.getByRole('region', { name: 'Results' })).toHaveAttribute('aria-busy', 'false');
  await expect(intray.row('note 0.txt')).toBeInViewport();
});

test('the box suggests senders, folders and tags, and Messages finds mail by its attachments', async ({ intray }) => {
  const { page } = intray;
  const [box, suggestions] = [page.getByRole('searchbox'), page.getByRole('listbox', { name: 'Suggestions' })];
  await intray.command('add', intray.write('lease.txt', 'Signed'), '--to', 'Sales/Old deals', '--tag', 'sale 2026');
  await expect(intray.rows).toHaveCount(4);

  await box.pressSequentially('sal');
  await expect(suggestions.getByRole('option')).toHaveText([
    /^From .*sales@/,
    'In folder Sales',
    /Old deals/,
    'Tagged sale 2026',
  ]);
  await box.press('ArrowDown');
  await box.press('Enter');
  await expect(box).toHaveValue(/^from:sales@\S+ $/);
  await box.pressSequentially('has:attachment OR tag:');
  await box.press('Escape');
  await expect(suggestions).toBeHidden();
  await expect(intray.titles).toHaveText([OFFER_TITLE]);

  await box.clear();
  await box.pressSequentially('in:old');
  await suggestions.getByRole('option').click();
  await expect(box).toHaveValue('in:"/Sales/Old deals" ');
  await expect(intray.titles).toHaveText(['lease.txt']);
  await box.press('Enter');
  await expect(page.getByRole('listbox')).toBeFocused();

  await intray.menu('view-messages');
  await intray.search('ergonomic -cafe');
  await expect(intray.titles).toHaveText([OFFER_TITLE]);
  await expect(intray.rows).toContainText(['offer.pdf: Offer Forty ergonomic chairs']);
});

import axe from 'axe-core';
import { expect, test } from '../support/app.ts';
import { buildPdf } from '../support/document-fixtures.ts';
import { buildEml } from '../support/eml-fixture.ts';
import { buildWord, buildWorkbook, paragraph, run } from '../support/preview-fixtures.ts';

const filler = (count: number) => Array.from({ length: count }, (_, index) => `The usual line ${index + 1}`);

/** The text of the current match in a page or frame. */
function currentMatch(root: Element) {
  const view = root.ownerDocument.defaultView;
  const [found] = view.CSS.highlights.get('current-match') ?? [];
  if (!found) return undefined;
  const range = new view.Range();
  range.setStart(found.startContainer, found.startOffset);
  range.setEnd(found.endContainer, found.endOffset);
  return String(range);
}

/** Whether the window shows the orange of the current match anywhere. */
async function isMatchPainted({ BrowserWindow }) {
  const pixels = (await BrowserWindow.getAllWindows()[0].capturePage()).toBitmap();
  return pixels.includes(Buffer.from('4da9ffff'.repeat(8), 'hex'));
}

test('a search lands on its hit in every kind of preview, and Ctrl+F steps through matches', async ({ intray }) => {
  const { page, detail } = intray;
  const sheets = filler(40).with(26, 'Delivery\nSent to Zürich by rail').with(32, 'Return\nBack from ZURICH');
  const rows = filler(900).map((line) => [line]);
  const far = [...Array(20).fill('x'), 'Zürich depot'];
  const hit = paragraph(run('Sent to Zü'), run('rich', '<w:b/>'));
  await intray.add({
    'report.pdf': buildPdf(sheets.join('\f')),
    'mail.eml': buildEml({ subject: 'Styled', html: `<p>${filler(200).join('<p>')}<p>Zü<b>rich</b><p hidden>Zurich` }),
    'plain.eml': buildEml({ subject: 'Plain', text: `${filler(200).join('\n')}\nZürich` }),
    'letter.docx': await buildWord([...filler(200).map((line) => paragraph(run(line))), hit].join('')),
    'stock.xlsx': buildWorkbook({ First: [['The start']], Second: rows.with(700, far) }),
    'notes.txt': `${filler(20_000).join('\n')}\nZürich\n東京都の天気\n${filler(100).join('\n')}`,
  });
  const bar = detail.getByRole('search');
  const [field, count] = [bar.getByRole('textbox'), bar.getByRole('status')];
  const mark = detail.locator('mark.current');
  const inFrame = () => page.frameLocator('iframe[title]').locator('html').evaluate(currentMatch);
  const inPage = () => page.locator('html').evaluate(currentMatch);

  await page.evaluate(axe.source);
  async function expectAxeClean() {
    for (const colorScheme of ['light', 'dark'] as const) {
      await page.emulateMedia({ colorScheme });
      const { violations } = await page.evaluate(() => window.axe.run('main', { iframes: false, preload: false }));
      expect(violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))).toEqual([]);
    }
  }

  await intray.search('zur -geneva');
  await expect(intray.rows).toHaveCount(6);
  for (const [name, current] of Object.entries({ Styled: inFrame, Plain: inPage, letter: inFrame, notes: inPage })) {
    await intray.row(name).click();
    await expect(count, name).toHaveText('1 of 1');
    await expect.poll(current, name).toBe('Zür');
    await expect.poll(() => intray.app.evaluate(isMatchPainted), name).toBe(true);
  }

  await test.step('typed text is found within words, and Ctrl+F elsewhere is the search of the library', async () => {
    await detail.getByRole('article').press('ControlOrMeta+f');
    await page.keyboard.type('都の');
    await expect.poll(inPage).toBe('都の');
    await field.fill('sual');
    await expect(count).toHaveText('1 of 2,000+');
    await field.fill('nowhere');
    await expect(count).toHaveText('No matches');
    await field.press('Escape');
    await expect(bar).toBeHidden();
    await intray.row('letter').click();
    await page.keyboard.press('ControlOrMeta+f');
    await expect(page.getByRole('searchbox')).toBeFocused();
    await page.frameLocator('iframe[title]').getByText('Sent to').click();
    await page.keyboard.press('ControlOrMeta+f');
    await expect(field).toBeFocused();
    await expectAxeClean();
  });

  await test.step('a workbook opens at the tab and the cell', async () => {
    await intray.row('stock').click();
    await expect(mark).toBeInViewport();
    await expect(detail.getByRole('tab', { selected: true })).toHaveText('Second');
    await expect(detail.getByRole('row').filter({ has: page.locator('mark') })).toHaveText(/^701x+Zürich depot$/);
    await expectAxeClean();
  });

  await test.step('a PDF opens at the page', async () => {
    const pageField = detail.getByRole('textbox', { name: 'Page' });
    await intray.row('report').click();
    await expect(mark).toBeInViewport();
    await expect(pageField).toHaveValue('27');
    const [line, marked] = [await detail.getByText('Sent to Zürich').boundingBox(), await mark.boundingBox()];
    expect((marked.x - line.x) / line.width).toBeCloseTo(0.36, 1);
    expect(Math.abs(marked.y - line.y)).toBeLessThan(4);
    await expectAxeClean();

    await page.keyboard.press('F3');
    await expect(pageField).toHaveValue('33');
    // Going to the bar keeps the reader's place.
    await detail.getByRole('article').press('ControlOrMeta+f');
    await expect(field).toBeFocused();
    await expect(count).toHaveText('2 of 2');
    await field.press('Enter');
    await expect(count).toHaveText('1 of 2');
    await field.press('Shift+Enter');
    await expect(count).toHaveText('2 of 2');

    // A word that is on every page does not hide the one that is not.
    await intray.search('usual "by rail"');
    await intray.row('report').click();
    await expect(count).toHaveText('27 of 39');
    await expect(pageField).toHaveValue('27');
  });
});

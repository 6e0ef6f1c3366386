import { once } from 'node:events';
import { createServer } from 'node:net';
import { expect, test } from '../support/app.ts';
import { buildPdf } from '../support/document-fixtures.ts';
import { buildTiff, buildWord, buildWorkbook, paragraph, run, wordPart } from '../support/preview-fixtures.ts';
import { buildPng } from '../support/window-inputs.ts';

const textBox = (content: string) =>
  `<w:pict><v:shape style="width:200pt;height:40pt"><v:textbox><w:txbxContent>${content}</w:txbxContent></v:textbox></v:shape></w:pict>`;
const picture = (id: string) =>
  `<w:r><w:pict><v:shape style="width:30pt;height:15pt"><v:imagedata r:id="${id}"/></v:shape></w:pict></w:r>`;

function buildLetter() {
  const cell = (text: string) => `<w:tc>${paragraph(run(text))}</w:tc>`;
  const body = [
    paragraph(run('Offer', '<w:b/><w:color w:val="008000"/>'), picture('logo')),
    paragraph(run('Dear '), `<w:fldSimple w:instr="MERGEFIELD Name">${run('customer')}</w:fldSimple>`),
    paragraph(`<w:r>${textBox(paragraph(run('In a box')))}</w:r>`),
    paragraph(
      '<w:pPr><w:tabs><w:tab w:val="left" w:pos="4500"/></w:tabs></w:pPr>',
      run('Date'),
      '<w:r><w:tab/></w:r>',
      run('1 May'),
    ),
    `<w:tbl><w:tr>${cell('Bolts')}${cell('12.50')}</w:tr></w:tbl>`,
    paragraph('<w:r><w:br w:type="page"/></w:r>'),
    paragraph('<w:r><w:lastRenderedPageBreak/><w:t>Terms</w:t></w:r>'),
    paragraph('<w:r><w:lastRenderedPageBreak/><w:t>Annex</w:t></w:r>'),
    '<w:sectPr><w:headerReference w:type="default" r:id="top"/><w:pgSz w:w="12000" w:h="16800"/></w:sectPr>',
  ];
  return buildWord(body.join(''), {
    top: ['header', 'header1.xml', wordPart('hdr', paragraph(run('Letterhead')))],
    logo: ['image', 'logo.png', buildPng(40, 20)],
  });
}

test('Word, sheets, TIFF and PDF are each shown as what they are', async ({ intray }) => {
  const { page, detail } = intray;
  const orders = [
    ['Orders of October'],
    ['Item', 'Due', 'Price', 'Share'],
    [
      'Bolts',
      { t: 'n', v: 40089.8479, z: 'm/d/yy' },
      { t: 'n', v: 1234.5, z: '#,##0.00' },
      { t: 'n', v: 0.25, z: '0%' },
    ],
  ];
  const stock = Array.from({ length: 3000 }, (_, index) => [`Part ${index + 1}`, index]);
  await intray.add({
    'letter.docx': await buildLetter(),
    'orders.xlsx': buildWorkbook({ Orders: orders, Stock: stock }),
    'people.csv': Buffer.from('\ufeffsep=;\r\nName;Amount\r\n"Müller; Söhne";007,50\r\n', 'utf16le'),
    'fax.tif': buildTiff([
      { width: 100, height: 70, grey: 10, tags: { 282: 200, 283: 100 } },
      { width: 10, height: 10, grey: 0, tags: { 254: 1 } },
      { width: 100, height: 50, grey: 200, tags: { 274: 6 } },
    ]),
    'report.pdf': buildPdf(Array.from({ length: 400 }, (_, index) => `Sheet ${index + 1}.`).join('\f')),
  });
  const pages = detail.locator('.page');
  const pageField = detail.getByRole('textbox', { name: 'Page' });
  const zoom = detail.getByRole('combobox', { name: 'Zoom' });

  await test.step('Word', async () => {
    await intray.row('letter.docx').click();
    const letter = page.frameLocator('iframe[title=Document]');
    await expect(letter.locator('section')).toHaveText([
      /^LetterheadOfferDear customerIn a box.*Bolts12.50$/,
      'LetterheadTerms',
      'LetterheadAnnex',
    ]);
    await expect(letter.getByText('Offer')).toHaveCSS('color', 'rgb(0, 128, 0)');
    await expect(letter.getByRole('cell')).toHaveText(['Bolts', '12.50']);
    await expect(letter.getByRole('img')).toHaveJSProperty('naturalWidth', 40);
    expect(await letter.locator('html').evaluate((root) => root.scrollWidth - root.clientWidth)).toBe(0);

    await zoom.selectOption('100%');
    const leftOf = (text: string) => letter.getByText(text).evaluate((run) => run.getBoundingClientRect().left);
    await expect.poll(async () => (await leftOf('1 May')) - (await leftOf('Date'))).toBeCloseTo(300, -1.2);
  });

  await test.step('a workbook', async () => {
    await intray.row('orders.xlsx').click();
    await expect(detail.getByRole('row').last().getByRole('cell')).toHaveText([
      'Bolts',
      '10/03/2009',
      '1,234.50',
      '25%',
    ]);
    await expect(detail.getByRole('cell', { name: '1,234.50' })).toHaveCSS('text-align', 'right');
    await detail.getByRole('tab', { name: 'Orders' }).press('ArrowRight');
    await expect(detail.getByRole('tab', { selected: true })).toHaveText('Stock');
    expect(await detail.getByRole('row').count()).toBeLessThan(100);
    await detail.getByRole('tabpanel').press('End');
    await expect(detail.getByRole('cell', { name: 'Part 3000' })).toBeInViewport();
  });

  await test.step('CSV', async () => {
    await intray.row('people.csv').click();
    await expect(detail.getByRole('cell')).toHaveText(['Name', 'Amount', 'Müller; Söhne', '007,50']);
    await expect(detail.getByRole('tab')).toHaveCount(0);
  });

  await test.step('TIFF', async () => {
    await intray.row('fax.tif').click();
    await expect(pages).toHaveCount(2);
    const lookOf = (canvas) => ({
      grey: canvas.getContext('2d').getImageData(5, 5, 1, 1).data[0],
      shape: Number((canvas.clientHeight / canvas.clientWidth).toFixed(1)),
    });
    expect(await pages.first().locator('canvas').evaluate(lookOf)).toEqual({ grey: 10, shape: 1.4 });
    await intray.button('Next page').click();
    await expect(pageField).toHaveValue('2');
    expect(await pages.last().locator('canvas').evaluate(lookOf)).toEqual({ grey: 200, shape: 2 });
  });

  await test.step('PDF', async () => {
    await intray.row('report.pdf').click();
    await expect(detail.getByText('of 400')).toBeVisible();
    await pageField.fill('350');
    await pageField.press('Enter');
    await expect(detail.getByText('Sheet 350.')).toBeInViewport();
    await zoom.selectOption('150%');
    await intray.button('Zoom in').click();
    await expect(pages.first()).toHaveCSS('width', '1587px');
    await expect(pageField).toHaveValue('350');
    await detail.getByRole('region', { name: 'Pages' }).press('End');
    await expect(pageField).toHaveValue('400');
  });
  await expect(page.locator('iframe')).toHaveCount(0);
});

test('hostile documents run no script, make no request and leave the window alive', async ({ intray }) => {
  const { page, detail } = intray;
  let connections = 0;
  const listener = createServer((socket) => {
    connections += 1;
    socket.destroy();
  }).listen(0, '127.0.0.1');
  await once(listener.unref(), 'listening');
  const url = `http://127.0.0.1:${listener.address().port}`;
  const script = `top.hacked = true; fetch('${url}/ran')`;
  const links = { script: `javascript:${script}`, file: 'file:///nowhere', web: `${url}/page` };

  const breakOut = `x; } @import url(${url}/import); p { background: url(${url}/paper) } &lt;/style>&lt;img src=${url}/pixel onerror=top.hacked=true>`;
  const style = `<w:style w:type="paragraph" w:styleId="a"><w:rPr><w:rFonts w:ascii="${breakOut}"/><w:color w:val="${breakOut}"/></w:rPr></w:style>`;
  const hostile = await buildWord(
    [
      paragraph(run('&lt;script>top.hacked = true&lt;/script>'), picture('remote')),
      ...Object.keys(links).map((id) => paragraph(`<w:hyperlink r:id="${id}">${run(`${id} link`)}</w:hyperlink>`)),
      paragraph(`<w:r><w:pict><v:rect style="background: url(${url}/shape)"/></w:pict></w:r>`),
      '<w:altChunk r:id="chunk"/>',
    ].join(''),
    {
      ...Object.fromEntries(Object.entries(links).map(([id, target]) => [id, ['hyperlink', target]])),
      remote: ['image', `${url}/picture`],
      chunk: ['aFChunk', 'chunk.html', `<script>${script}</script><img src="${url}/chunk">`],
      styles: ['styles', 'styles.xml', wordPart('styles', style)],
    },
  );
  const cells = Object.entries(links).map(([id, Target]) => ({ t: 's', v: `${id} link`, l: { Target } }));
  // Each raised run is rendered twice, with all that is inside it.
  const endless = Array.from({ length: 40 }).reduce(
    (inner) => paragraph(`<w:r><w:rPr><w:vertAlign w:val="superscript"/></w:rPr>${textBox(inner)}</w:r>`),
    paragraph(run('Deep inside')),
  );
  await intray.add({
    'hostile.docx': hostile,
    'hostile.xlsx': buildWorkbook({ '<img src=x onerror=alert(1)>': [[`<script>${script}</script>`], cells] }),
    'endless.docx': await buildWord(endless),
    'long.docx': await buildWord(paragraph(run('Long words '.repeat(100_000)))),
    'cut.xlsx': buildWorkbook({ Cut: [['x']] }).subarray(0, 900),
    'vast.tif': buildTiff([{ width: 1, height: 1, grey: 0, tags: { 256: 60_000, 257: 60_000 } }]),
  });
  const desktop = await intray.desktop.watch();
  const pageProcesses = () =>
    intray.app.evaluate(({ app }) =>
      app
        .getAppMetrics()
        .filter(({ type }) => type === 'Tab')
        .map(({ pid }) => pid),
    );

  const body = page.frameLocator('iframe[title=Document]');
  for (const [name, preview] of Object.entries({ 'hostile.docx': body, 'hostile.xlsx': detail })) {
    await intray.row(name).click();
    await expect(preview.getByText('<script>top.hacked = true')).toBeVisible();
    await expect(preview.locator('script, iframe, [onerror]')).toHaveCount(0);
    for (const id of Object.keys(links)) await preview.getByText(`${id} link`).click();
  }
  await expect.poll(desktop).toEqual(Array(2).fill(['browse', links.web]));

  await intray.row('long.docx').click();
  await expect(detail).toContainText('This document is too large to show here. Only the text is shown.');
  await intray.row('cut.xlsx').click();
  await expect(detail).toContainText('This spreadsheet seems to be damaged');
  await intray.row('vast.tif').click();
  await expect(detail).toContainText('This picture is too large to show here.');

  await intray.row('endless.docx').click();
  const readerProcess = () =>
    intray.app.evaluate(({ BrowserWindow }) => {
      const { mainFrame } = BrowserWindow.getAllWindows()[0].webContents;
      return mainFrame.frames.find(({ osProcessId }) => osProcessId !== mainFrame.osProcessId)?.osProcessId;
    });
  await expect.poll(readerProcess).toBeTruthy();
  const reader = await readerProcess();
  await page.getByRole('searchbox').focus();
  await expect(detail).toContainText(/took too long to show. Only the text is shown.*Deep inside/s, {
    timeout: 60_000,
  });
  await expect.poll(pageProcesses).not.toContain(reader);

  expect(await page.evaluate(() => window.hacked)).toBeUndefined();
  await intray.quit();
  listener.close();
  expect(connections).toBe(0);
});

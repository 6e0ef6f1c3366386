import { expect, test } from '../support/app.ts';
import { rtfProperty } from '../support/mapi-reading.ts';
import { buildMsg } from '../support/msg-fixture.ts';
import { FORMATTED } from '../support/rtf-fixture.ts';

test('rich-text mail and RTF files keep their formatting, lists, tables, links and pictures', async ({ intray }) => {
  await intray.add({
    'mail.msg': buildMsg({ subject: 'Crates', text: 'Plain', properties: [rtfProperty(FORMATTED)] }),
    'report.rtf': FORMATTED,
  });
  const body = intray.page.frameLocator('iframe');
  for (const title of ['report.rtf', 'Crates']) {
    await intray.rows.filter({ has: intray.page.getByText(title, { exact: true }) }).click();
    await expect(intray.detail.getByRole('heading', { name: title })).toBeVisible();
    await expect(body.getByText('crates')).toHaveCSS('font-weight', '700');
    await expect(body.getByText('dented')).toHaveCSS('color', 'rgb(192, 0, 0)');
    await expect(body.getByRole('listitem')).toHaveText(['Photograph', 'Claim']);
    await expect(body.getByRole('cell')).toHaveText(['Goods', 'Tiles', '12']);
    // Both are white, but only one is on shading.
    await expect(body.getByText('Goods')).toHaveCSS('color', 'rgb(255, 255, 255)');
    await expect(body.getByText('Tiles')).not.toHaveCSS('color', 'rgb(255, 255, 255)');
    await expect(body.getByRole('link')).toHaveAttribute('href', 'https://example.com/claims');
    await expect(body.getByRole('img')).toHaveJSProperty('naturalWidth', 8);
  }
  await expect(intray.detail).toContainText('1 image in the message');
});

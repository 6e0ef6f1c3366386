import { expect, test } from '../support/app.ts';
import { buildMsg } from '../support/msg-fixture.ts';
import { buildPng } from '../support/window-inputs.ts';

const fromWord = (body: string) => `<html xmlns:o="urn:schemas-microsoft-com:office:office"><head><style><!--
/* Style Definitions */
p.MsoNormal { margin: 0cm; font-size: 11.0pt; color: windowtext }
a:link, span.MsoHyperlink { mso-style-priority: 99; color: #0563C1 }
p.MsoListParagraph { margin: 0cm 0cm 0cm 36.0pt }
@list l0:level1 { mso-level-tab-stop: none; text-indent: -18.0pt }
--></style><xml><w:View>Normal view</w:View></xml></head><body lang=EN-GB link="#0563C1">${body}</body></html>`;

const MESSAGES = {
  Word: fromWord(`<p class=MsoNormal>Dear all<o:p></o:p></p><p style="color: #1F497D">Agreed</p>
    <p class=MsoListParagraph style='text-indent:-18.0pt'><![if !supportLists]><span>1.</span><![endif]>Chairs</p>
    <div style="color: black; background: white">Regards <a href="https://example.com/">Our site</a></div>`),
  Red: fromWord('<p class=MsoNormal>Pay <span style="color: #c00000">today</span></p>'),
  Banner: `<style>@media (prefers-color-scheme: dark) { p { color: white } }</style>
    <div style="background: url('cid:banner')">Our news</div><p>In brief</p>
    <img alt=Wide src="cid:banner" width=4000 height=400 style="width: 41.6in; height: 4.16in">`,
};

test("Word's styles are kept, and in the dark theme only mail without colours of its own is dark", async ({
  intray,
}) => {
  const attachments = [{ name: 'banner.png', bytes: buildPng(4, 4), contentId: 'banner' }];
  const files = Object.entries(MESSAGES).map(([subject, html]) => [
    `${subject}.msg`,
    buildMsg({ subject, html, attachments }),
  ]);
  await intray.add(Object.fromEntries(files));
  const body = intray.page.frameLocator('iframe');
  const setTheme = (theme: string) =>
    intray.app.evaluate(({ nativeTheme }, theme) => {
      nativeTheme.themeSource = theme;
    }, theme);

  await setTheme('light');
  await intray.row('Word').click();
  await expect(body.getByText('Dear all')).toHaveCSS('margin', '0px');
  await expect(body.getByText('Chairs')).toHaveCSS('margin-left', '48px');
  await expect(body.getByText('Our site')).toHaveCSS('color', 'rgb(5, 99, 193)');
  await expect(body.getByText('Regards')).toHaveCSS('color', 'rgb(0, 0, 0)');
  await expect(body.locator('body')).not.toContainText('Normal view');

  await setTheme('dark');
  await expect(body.locator('html')).toHaveCSS('background-color', 'rgb(27, 29, 33)');
  await expect(body.getByText('Regards')).toHaveCSS('color', 'rgb(233, 235, 239)');
  await expect(body.getByText('Regards')).toHaveCSS('background-color', 'rgba(0, 0, 0, 0)');
  await expect(body.getByText('Our site')).toHaveCSS('color', 'rgb(138, 178, 255)');

  await intray.row('Red').click();
  await expect(body.getByText('today')).toHaveCSS('color', 'rgb(192, 0, 0)');
  await expect(body.getByText('Pay')).toHaveCSS('color', 'rgb(0, 0, 0)');
  await expect(body.locator('html')).toHaveCSS('background-color', 'rgba(0, 0, 0, 0)');
  await expect(intray.page.locator('iframe')).toHaveCSS('background-color', 'rgb(255, 255, 255)');

  await intray.row('Banner').click();
  await expect(body.getByText('Our news')).toHaveCSS('background-image', /intray:\/\/item\//);
  const { width, height } = await body.getByAltText('Wide').boundingBox();
  expect(width / height).toBeCloseTo(10, 1);
  await expect(body.getByText('In brief')).toHaveCSS('color', 'rgb(28, 32, 39)');
});

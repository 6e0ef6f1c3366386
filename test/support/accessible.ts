import axe from 'axe-core';
import { expect, type Intray } from './app.ts';

const BACKGROUNDS = { dark: 'rgb(27, 29, 33)', light: 'rgb(255, 255, 255)' };

/** Runs axe on a part of the page, in both themes. */
export async function expectAccessible({ app, page }: Intray, part = 'dialog') {
  await page.evaluate(axe.source);
  for (const [theme, background] of Object.entries(BACKGROUNDS)) {
    await app.evaluate(({ nativeTheme }, themeSource) => void Object.assign(nativeTheme, { themeSource }), theme);
    await expect(page.locator('body')).toHaveCSS('background-color', background);
    const { violations } = await page.evaluate(
      (part) => window.axe.run(part, { iframes: false, preload: false }),
      part,
    );
    expect(violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))).toEqual([]);
  }
}

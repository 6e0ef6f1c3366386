// The part of the window's benchmark that presses keys, as someone who searches and files does.
import type { Intray } from '../support/app.ts';
import { printTable, waitColumns } from './support.ts';

const WORDS = ['invoice', 'offer', 'price', 'contract', 'thanks'];
const ROUNDS = 15;
const BETWEEN_KEYS_MS = 120;
/** Long enough for the engine to finish what the last step began. */
const REST_MS = 3000;

/** From the key until the first frame in which something that matches `selector` has the text. */
async function timeKey({ page }: Intray, key: string, selector: string, text = ''): Promise<number> {
  const shown = await page.evaluateHandle(
    ({ selector, text }) => {
      const milliseconds = new Promise<number>((resolve, reject) => {
        setTimeout(() => reject(new Error(`${selector} never showed "${text}".`)), 30_000);
        const look = (pressed: number) => {
          const texts = Array.from(document.querySelectorAll(selector), ({ textContent }) => textContent.toLowerCase());
          if (text ? texts.includes(text) : texts.length > 0) resolve(performance.now() - pressed);
          else requestAnimationFrame(() => look(pressed));
        };
        addEventListener('keydown', ({ timeStamp }) => look(timeStamp), { once: true, capture: true });
      });
      return { milliseconds };
    },
    { selector, text },
  );
  await page.keyboard.press(key);
  return shown.evaluate(({ milliseconds }) => milliseconds);
}

/** Each round files an item and then searches, so the window has to ask for everything again. */
export async function timeKeys(intray: Intray, library: string): Promise<void> {
  await intray.launch({ env: { INTRAY_LIBRARY: library } });
  const { page } = intray;
  const times = { 'a letter of a search': [], 'Move to…, its first folder': [], 'Move to…, a typed name': [] };
  const [searching, suggesting, finding] = Object.values<number[]>(times);
  const search = page.getByRole('searchbox', { name: 'Search' });

  for (let round = 0; round < ROUNDS; round += 1) {
    await intray.view('Not filed yet').click();
    await intray.rows.first().click();
    await page.waitForTimeout(REST_MS);
    await intray.button('Move to…').focus();
    suggesting.push(await timeKey(intray, 'Enter', 'dialog [role=option]'));
    finding.push(await timeKey(intray, 'c', 'dialog [role=listbox][aria-busy=false]'));
    await page.keyboard.press('Enter');
    await intray.dialog.waitFor({ state: 'hidden' });

    await intray.view('All').click();
    await search.focus();
    await page.waitForTimeout(REST_MS);
    const word = WORDS[round % WORDS.length];
    for (const [index, letter] of [...word].entries()) {
      searching.push(await timeKey(intray, letter, '.item-list mark', word.slice(0, index + 1)));
      await page.waitForTimeout(BETWEEN_KEYS_MS);
    }
    await search.clear();
  }
  await intray.quit();
  printTable(
    Object.entries<number[]>(times).map(([name, runs]) => ({
      'From the key to': name,
      Count: runs.length,
      ...waitColumns(runs),
    })),
  );
}

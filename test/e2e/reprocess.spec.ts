import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync } from 'node:fs';
import { expectAccessible } from '../support/accessible.ts';
import { expect, test } from '../support/app.ts';

const RELEASED_LIBRARY = new URL('../released/7fe3d9b/library.tar.gz', import.meta.url);

test('after an upgrade the window offers to read the library again, until that is done', async ({
  unstarted: intray,
}) => {
  mkdirSync(intray.library);
  execFileSync('tar', ['-xzf', '-', '--strip-components=1'], {
    input: readFileSync(RELEASED_LIBRARY),
    cwd: intray.library,
  });
  const offer = () => intray.page.getByRole('region', { name: 'After the upgrade' });
  await intray.launch();
  await expect(offer()).toBeVisible();
  await expectAccessible(intray, '.list-column');
  await intray.button('Not now').click();
  await expect(offer()).toBeHidden();
  await intray.quit();

  await intray.launch();
  await intray.search('larkspur');
  await expect(intray.rows).toHaveCount(0);
  await intray.button('Read again').click();
  await expect(intray.activity).toContainText(/Read \d+ items again, and took out 3 more\./);
  await expect(intray.rows).toHaveCount(1);
  await intray.quit();

  await intray.launch();
  await expect(intray.rows.first()).toBeVisible();
  await expect(offer()).toBeHidden();
  await intray.menu('reprocess');
  await expect(intray.activity).toContainText(/Read \d+ items again\./);
});

import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '../support/app.ts';
import { buildMsg } from '../support/msg-fixture.ts';

test('a file named like one of Electron’s own archives is a file like any other', async ({ intray }) => {
  await intray.add({
    'build.msg': buildMsg({ subject: 'Build', attachments: [{ name: 'app.asar', bytes: 'attached' }] }),
    'plugin.asar': 'dropped',
  });
  expect([intray.read('app.asar'), intray.read('plugin.asar')].map(String)).toEqual(['attached', 'dropped']);

  const ids = (await intray.command('list', '--json')).stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line).id);
  const request = (...call) => intray.page.evaluate((call) => window.intray.request(...call), call);
  expect(await request('remove', ids)).toMatchObject({ ok: true });
  expect(readdirSync(join(intray.library, '.intray/trash')).filter((name) => name.endsWith('.asar'))).toHaveLength(2);
  expect(await request('restore', ids)).toMatchObject({ ok: true });
  expect((await intray.command('verify', '--json')).stdout).toBe('');
});

import { expect, test } from 'vitest';
import { SHIPPED_LANGUAGES } from '../../../../../electron/contract/scans.ts';
import { readShippedFile } from '../../../../../electron/engine/locations.ts';
import { codesOf, Languages } from '../../../../../electron/engine/text/scans/languages.ts';
import { compileProgram } from '../../../../../electron/engine/text/scans/program.ts';
import { readPage } from '../../../../../electron/engine/text/scans/read-page.ts';
import { buildScan } from '../../../../support/scan-fixtures.ts';
import { Workspace } from '../../../../support/workspace.ts';

test.for([
  [['de_CH.UTF-8'], undefined, 'deu+eng'],
  [['ja-JP', 'pt-BR'], undefined, 'por+eng'],
  [['en-GB', 'fr-FR'], undefined, 'eng'],
  [['C.UTF-8'], undefined, 'eng'],
  [['pl-PL'], undefined, 'pol+eng'],
  [['zh-TW'], undefined, 'chi_tra+eng'],
  [['de-DE'], 'nl', 'nld'],
  [['de-DE'], 'Italian, SPA', 'ita+spa'],
])('on a system in %s, asking for %s gives %s', ([locales, wanted, codes]) => {
  const workspace = new Workspace();
  for (const code of ['pol', 'chi_sim', 'chi_tra'])
    workspace.write(`library/.intray/languages/${code}.traineddata`, '');
  expect(codesOf(new Languages(workspace.library, locales).choose(wanted))).toBe(codes);
});

test('every shipped language loads', async () => {
  expect(
    await readPage({ program: await compileProgram(), languages: SHIPPED_LANGUAGES.map((code) => ({ code })) }),
  ).toMatchObject({ outcome: 'done' });
});

test('a language file is tried before it is added, and a bad one costs no scan', async () => {
  const workspace = new Workspace();
  await workspace.json('add', workspace.write('note.png', await buildScan('Forty walnut cabinets')));
  expect(await workspace.run(['ocr', '--lang', 'pl'])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/cannot be read in "pl".*eng, deu/),
  });
  const refused = await workspace.run(['ocr-languages', '--add', workspace.write('pol.traineddata', '<html>')]);
  expect(refused).toMatchObject({ status: 1, stderr: expect.stringMatching(/cannot read with .*pol\.traineddata/) });

  workspace.write('library/.intray/languages/ces.traineddata', 'Copied by hand');
  expect(await workspace.run(['ocr', '--lang', 'ces+eng'])).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/ces\.traineddata\. Delete it/),
  });

  const file = workspace.write('pol.traineddata.gz', readShippedFile('ocr/fra.traineddata.gz'));
  const { lines } = await workspace.json('ocr-languages', '--add', file);
  expect(lines).toContainEqual({ code: 'pol', name: 'Polish', added: true, default: false });
  expect((await workspace.json('ocr', '--lang', 'pl')).lines).toMatchObject([{ outcome: 'read', words: 3 }]);
});

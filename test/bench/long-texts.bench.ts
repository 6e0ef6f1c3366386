import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildDocx, buildXlsx } from '../support/document-fixtures.ts';
import { buildEml } from '../support/eml-fixture.ts';
import { ALPHABETS, longList } from '../support/long-texts.ts';
import { MANY_CORES, printTable, withScratchFolder } from './support.ts';
import { peaksOfAdd } from './varied-mail.ts';

const NEARLY_THE_LIMIT = 4_900_000;

const rowsOf = (list: string) => list.split('\n').map((row) => row.split(';'));
const htmlTable = (list: string) =>
  `<html><table>${rowsOf(list)
    .map((cells) => `<tr>${cells.map((cell) => `<td class="text">${cell}</td>`).join('')}</tr>`)
    .join('\n')}</table></html>`;
const mail = (text: string) => buildEml({ subject: text.slice(0, 20), text });

const BATCHES = [
  { extension: 'csv', count: 5, characters: NEARLY_THE_LIMIT, build: (list) => list },
  { extension: 'docx', count: 5, characters: NEARLY_THE_LIMIT, build: buildDocx },
  { extension: 'xlsx', count: 5, characters: NEARLY_THE_LIMIT, build: (list) => buildXlsx(rowsOf(list)) },
  { extension: 'html', count: 5, characters: NEARLY_THE_LIMIT, build: htmlTable },
  { extension: 'eml', count: 5, characters: NEARLY_THE_LIMIT, build: mail },
  { extension: 'eml', count: 200, characters: 200_000, build: mail },
];

/** Peak memory of adding very long texts, with two unpacking threads. */
export default async function longTexts() {
  const rows = [];
  for (const [language, alphabet] of Object.entries(ALPHABETS)) {
    const list = longList(alphabet, NEARLY_THE_LIMIT);
    for (const { extension, count, characters, build } of BATCHES) {
      await withScratchFolder(async (inputs) => {
        for (let index = 0; index < count; index++) {
          writeFileSync(join(inputs, `${index}.${extension}`), build(`${index};${list.slice(0, characters)}`));
        }
        const row = { Batch: `${count} .${extension} files of ${characters} characters`, Language: language };
        rows.push({ ...row, ...(await peaksOfAdd(inputs, count, MANY_CORES)) });
      });
    }
  }
  printTable(rows);
}

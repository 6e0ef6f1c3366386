import { utils, write } from '@e965/xlsx';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { textProperty } from '../../../../electron/engine/formats/mapi/item.ts';
import { ID } from '../../../../electron/engine/formats/mapi/tags.ts';
import { buildEml } from '../../../support/eml-fixture.ts';
import { buildMsg } from '../../../support/msg-fixture.ts';
import { openEngine } from '../../../support/open-engine.ts';
import { Workspace } from '../../../support/workspace.ts';

async function addAll(files) {
  const workspace = new Workspace();
  await workspace.json('add', ...Object.entries(files).map(([name, bytes]) => workspace.write(name, bytes)));
  return libraryOf(workspace);
}

function libraryOf(workspace) {
  const engine = openEngine(workspace);
  return {
    workspace,
    find: (text) => engine.titles({ text }),
    preview: async (name) => (await engine.run('preview-text', await engine.idOf(name))).text,
  };
}

test('text is found and shown as people save it', async () => {
  const card = [
    'BEGIN:VCARD',
    'N;CHARSET=windows-1251;ENCODING=QUOTED-PRINTABLE:=C8=E2=E0=\r\n=ED=EE=E2;',
    'NOTE:first\\nsecond and unbro\r\n ken',
    'PHOTO;ENCODING=BASE64:picture\r\n data',
    'END:VCARD',
  ];
  const { find, preview } = await addAll({
    'doubt.csv': iconv.encode('1;Jerič;open\r\n2;Smith;paid', 'windows-1250'),
    'nul.txt': `Minutes\0\nThe zebra contract${'\0'.repeat(2000)}`,
    'padded.log': `${'\0'.repeat(2000)}A giraffe`,
    'card.vcf': card.join('\r\n'),
  });
  expect([await find('Jerič'), await find('Jeriè')]).toEqual([['doubt.csv'], ['doubt.csv']]);
  expect([await find('zebra'), await find('giraffe')]).toEqual([['nul.txt'], ['padded.log']]);
  expect(await preview('nul.txt')).toBe('Minutes \nThe zebra contract ');
  expect([await find('Иванов second unbroken'), await find('picturedata')]).toEqual([['card.vcf'], []]);
});

test("an attachment's declared character set counts, also after export and import", async () => {
  const [text, charset] = ['Ġużeppi Ħili', 'iso-8859-3'];
  const bytes = iconv.encode(text, charset);
  const mediaType = `text/csv; charset="${charset}"`;
  const first = await addAll({
    'mime.eml': buildEml({ attachments: [{ name: 'a.csv', bytes, mediaType }] }),
    'type.msg': buildMsg({ attachments: [{ name: 'b.csv', bytes, mediaType }] }),
    'property.msg': buildMsg({
      attachments: [{ name: 'c.csv', bytes, properties: [textProperty(ID.attachCharset, charset)] }],
    }),
  });
  const archive = first.workspace.path('archive.zip');
  await first.workspace.json('export', archive, '--format', 'zip');
  const second = libraryOf(new Workspace());
  await second.workspace.json('import', archive);
  for (const { find, preview } of [first, second]) {
    const names = ['a.csv', 'b.csv', 'c.csv'];
    expect([await find(text), await Promise.all(names.map(preview))]).toEqual([names, [text, text, text]]);
  }
});

test('sheets are found by their notes and dates', async () => {
  const workbook = (bookType, date1904) => {
    const day = date1904 ? 44_642 : 46_104;
    // SheetJS writes a number to OpenDocument as a number, whatever its format.
    const date = (v, iso) => (bookType === 'ods' ? { t: 'd', v: new Date(iso) } : { t: 'n', v });
    const sheet = utils.aoa_to_sheet([
      [
        { t: 's', v: 'Due', c: [{ a: 'Accounts', t: 'Disputed by the buyer' }] },
        { ...date(day, '2026-03-23'), w: '23.03.2026', z: 'dd\\.mm\\.yyyy' },
        { ...date(day + 1.75, '2026-03-24T18:00Z'), z: 'm/d/yy\\ h:mm' },
        { t: 'n', v: 0.5, z: 'h:mm' },
        { t: 'n', v: 47_111, z: '0 "days"' },
      ],
    ]);
    const book = { ...utils.book_new(sheet, 'Ledger'), Workbook: { WBProps: { date1904 } } };
    return write(book, { type: 'buffer', bookType });
  };
  const files = {
    '1904.xlsx': workbook('xlsx', true),
    ...Object.fromEntries(['ods', 'xls', 'xlsb', 'xlsx'].map((type) => [`book.${type}`, workbook(type, false)])),
  };
  const { find, preview } = await addAll(files);
  for (const query of ['disputed', '2026-03-23', '23.03.2026', '2026-03-24', '47111']) {
    expect([query, await find(query)]).toEqual([query, Object.keys(files)]);
  }
  expect(await find('46104')).toEqual([]);
  for (const name of ['1904.xlsx', 'book.xls', 'book.xlsb']) {
    expect(await preview(name)).toMatch(/^Due\t2026-03-23\t2026-03-24 18:00\t12:00\t47111\n/);
  }
});

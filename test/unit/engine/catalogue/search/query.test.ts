import fc from 'fast-check';
import { expect } from 'vitest';
import { VIEWS } from '../../../../../electron/contract/search.ts';
import { test } from '../../../../support/search-test.ts';

const accounts = { name: 'Accounts Payable', address: 'accounts@example.com' };
const sales = { name: 'Équipe Ventes', address: 'sales@example.org' };
const legal = { name: '', address: 'legal@example.net' };
const localTime = (day, hour, minute = 0) => new Date(2026, 2, day, hour, minute).toISOString();

test.for([
  ['Straße', 'STRASSE'],
  ['GROẞE', 'groß'],
  ['Søren Łódź', 'soren lodz'],
  ['resume', 'Résumé'],
  ['Re\u0301sume\u0301', 'résumé'],
  ['Œuvre Þing Đà Nẵng', 'oeuvre thing da nang'],
  ['İSTANBUL ılık', 'istanbul ILIK'],
  ['ΟΔΌΣ', 'οδος'],
  ['Счёт', 'счет'],
  ['ＩＮＶ－２０２６', 'inv-2026'],
  ['ﬁnancial', 'financ'],
  ['Rech\u00adnung', 'rechnung'],
  ['l’offre—finale', `"l'offre finale"`],
  ['Acme™ tools', '"acme tools"'],
  ['price_list', 'list'],
  ['请查收本月发票和合同', '发票'],
  ['请查收本月发票和合同', '票'],
  ['请查收本月发票和合同', '合同，本月发票'],
  ['来月の請求書を送ります', '請求書'],
  ['第3四半期PDF資料', 'pdf'],
  ['請 求 書', '請求'],
  ['ｶﾞｽ料金', 'ガス'],
  ['テ\u3099ータ', 'データ'],
  ['⽇本', '日本'],
  ['𠮷野家', '𠮷野'],
  ['세금계산서'.normalize('NFD'), '계산'],
  ['ส่งใบแจ้งหนี้แล้ว', 'แจ้งหนี้'],
  ['مُحَاسَبَة', 'محاسبة'],
  ['Party🎉', '🎉'],
])('%s is found by %s, and highlighted', ([text, query], { add, search }) => {
  add({ name: 'x', text });
  add({ name: 'y', text: 'unknown' });
  const { hits } = search({ text: query });
  expect(hits.map(({ item }) => item.name)).toEqual(['x']);
  expect(hits[0].snippet.some(({ matched }) => matched)).toBe(true);
});

test.for([
  ['invoice', 'voice'],
  ['invoice', '"invo"'],
  ['list of the price', '"price list"'],
  ['invoice', 'invoice missing'],
  ['2026 inv', 'inv-2026'],
  ['发票', '票发'],
  ['関東、京都', '東京'],
  ['カス', 'ガス'],
  ['कल', 'काल'],
  ['§pdf ‹accounts', 'type:pdf'],
  ['§pdf ‹accounts', 'from:accounts'],
  ['invoice', '?!'],
])('%s is not found by %s', ([text, query], { add, find }) => {
  add({ name: 'x', text });
  expect(find(query)).toEqual([]);
});

test('names, subjects, people, fields and bodies are searched together', ({ add, find }) => {
  const fields = [{ label: 'Location', value: 'Boardroom' }];
  add({ name: 'saved.msg', message: { subject: 'Budget', from: accounts, cc: [sales], text: 'Figures', fields } });
  for (const query of ['saved', 'budg', 'payable', 'sales@example.org', 'figures', 'boardroom', 'equipe budget fig']) {
    expect(find(query), query).toEqual(['saved.msg']);
  }
  expect(find('"budget boardroom"')).toEqual([]);
});

test('quotes of any kind make a phrase, which may still be unfinished', ({ add, find }) => {
  add({ name: 'phrase', text: 'the price\nlist' });
  add({ name: 'apart', text: 'list the price' });
  for (const query of ['"price list"', '“price list”', '„price list“', '"price li']) {
    expect(find(query), query).toEqual(['phrase']);
  }
});

test('from:, to:, before: and after: match a message and its attachments', ({ add, find }) => {
  const first = add({
    name: 'a.eml',
    message: { from: accounts, to: [sales], bcc: [legal], date: localTime(9, 23, 59) },
  });
  add({ name: 'a.pdf', parentId: first.id, text: 'read later' });
  const second = add({ name: 'b.eml', message: { from: sales, to: [accounts], date: localTime(10, 0) } });
  add({ name: 'b.pdf', parentId: second.id });
  const [a, b] = ['a', 'b'].map((name) => [`${name}.eml`, `${name}.pdf`]);

  const expected = {
    'from:acc': a,
    'FROM: accounts@example.com': a,
    'from:"accounts payable"': a,
    'from:equipe': b,
    'from:example.org': b,
    'to:sales': a,
    'to:legal': a,
    'to:sales@example.net': [],
    'from:accounts to:accounts': [],
    'before:2026-03-10': a,
    'after:2026-03-10': b,
    'after:10.3.2026': b,
    'after:2026/03 before:2027': [...a, ...b],
    'after:2026-03-10 after:2020': b,
    'before:2026-02-31': [],
    'from:sales type:pdf': ['b.pdf'],
    'from: type:pdf': ['a.pdf', 'b.pdf'],
    'from:accounts later': ['a.pdf'],
  };
  for (const [query, names] of Object.entries(expected)) expect(find(query), query).toEqual(names);
});

test('type: takes families, extensions and kinds', ({ add, find }) => {
  add({ name: 'pdf word.msg', message: {} });
  add({ name: 'scan', mediaType: 'application/pdf' });
  add({ name: 'letter.DOCX', mediaType: 'application/zip' });
  add({ name: 'rows.csv', mediaType: 'text/csv' });
  add({ name: 'deck.ppt', mediaType: 'application/vnd.ms-powerpoint' });
  add({ name: 'photo.jpeg', mediaType: 'image/jpeg' });
  add({ name: 'all.7z', mediaType: 'application/x-7z-compressed' });
  add({ name: 'old.pst', kind: 'mailbox' });

  const expected = {
    pdf: ['scan'],
    'application/pdf': ['scan'],
    '.docx': ['letter.DOCX'],
    doc: ['letter.DOCX'],
    word: ['letter.DOCX'],
    documents: ['letter.DOCX'],
    excel: ['rows.csv'],
    text: ['rows.csv'],
    presentation: ['deck.ppt'],
    image: ['photo.jpeg'],
    jpg: ['photo.jpeg'],
    archive: ['all.7z'],
    message: ['pdf word.msg'],
    msg: ['pdf word.msg'],
    mailbox: ['old.pst'],
    'pdf,csv': ['scan', 'rows.csv'],
    'pdf type:csv': ['scan', 'rows.csv'],
    constructor: [],
  };
  for (const [type, names] of Object.entries(expected)) expect(find(`type:${type}`), type).toEqual(names);
});

test("SQLite's own syntax is only words", ({ add, find }) => {
  add({ name: 'x', text: 'this, that, near' });
  expect(find('NEAR( ^this +that* {')).toEqual(['x']);
});

test('no input is a syntax error', ({ add, search }) => {
  add({ name: 'a.eml', message: { from: accounts, text: 'a 発 '.repeat(2000) } });
  const syntax = [
    'from:',
    'to:',
    'type:',
    'before:',
    'after:',
    'subject:',
    'name:',
    'has:a',
    'added-after:',
    'NEAR',
    'NOT ',
    ' OR ',
    ' AND ',
    'a',
    '2026',
    ...` "'*^:()[]{}+-,.\\\0¶§発\ud800`,
  ];
  const pieces = fc.array(fc.oneof(fc.constantFrom(...syntax), fc.string({ unit: 'binary', maxLength: 3 })));
  fc.assert(
    fc.property(pieces, fc.constantFrom(...VIEWS), (typed, view) => {
      const { hits, total } = search({ text: typed.join(''), view });
      expect(hits).toHaveLength(total);
    }),
    { numRuns: 3000 },
  );
  for (const piece of syntax) expect(search({ text: `${piece} a`.repeat(5000) }).total).toBeLessThan(2);
  expect(search({ text: '発'.repeat(5000) }).total).toBe(0);
});

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { isItemPath } from '../../../../electron/engine/catalogue/paths.ts';
import {
  checkFolderPattern,
  checkNamePattern,
  folderFrom,
  nameFrom,
  valuesOf,
} from '../../../../electron/engine/filing/patterns.ts';

const item = { path: '2026/03/mail/INV 7.pdf' };
const mail = {
  date: new Date(2026, 2, 5, 23, 30).toISOString(),
  senderName: 'Acme A/S',
  senderAddress: 'Billing@Acme.example',
  subject: 'Re: 50/50 {name}',
};
const loose = { ...mail, senderName: null, senderAddress: null, subject: null };

test.each([
  ['{date} {sender} {name}', mail, '2026-03-05 Acme A_S INV 7.pdf'],
  ['{year}-{month} {domain}', mail, '2026-03 acme.example.pdf'],
  ['{subject}', mail, 'Re 50_50 {name}.pdf'],
  ['{ Name }.pdf', mail, 'INV 7.pdf'],
  ['{name}.exe', mail, 'INV 7.exe.pdf'],
  ['{sender}', { ...mail, senderName: ' ' }, 'Billing@Acme.example.pdf'],
  ['{date} {sender} {name}', loose, '2026-03-05 INV 7.pdf'],
  ['{date} - {sender} - {name}', loose, '2026-03-05 - INV 7.pdf'],
  ['{sender}_{name}', loose, 'INV 7.pdf'],
  ['{subject}', loose, 'INV 7.pdf'],
  ['{subject} {name}', { ...mail, subject: 'x'.repeat(500) }, `${'x'.repeat(80)} INV 7.pdf`],
])('%s', (pattern, from, name) => {
  expect(nameFrom(checkNamePattern(pattern), item, valuesOf(item, from, 'INV 7.pdf'))).toBe(name);
});

test('a folder is made of the same fields, and has a name also where one is missing', () => {
  const pattern = checkFolderPattern('Suppliers\\{sender}/{year}/');
  expect(folderFrom(pattern, valuesOf(item, mail, 'a'))).toBe('Suppliers/Acme A_S/2026');
  expect(folderFrom(pattern, valuesOf(item, loose, 'a'))).toBe('Suppliers/Unknown/2026');
});

test.each([
  [checkNamePattern, '{dat} {name}', '{dat} is not something'],
  [checkNamePattern, '{constructor}', 'is not something'],
  [checkNamePattern, '{date {name}', 'brace'],
  [checkNamePattern, '{year}/{name}', 'slash'],
  [checkNamePattern, ' ', 'needs more'],
  [checkNamePattern, 'x'.repeat(201), '200 characters'],
  [checkFolderPattern, '../{sender}', 'not a folder within'],
  [checkFolderPattern, 'C:\\{sender}', 'not a folder within'],
  [checkFolderPattern, '.intray/{year}', 'catalogue'],
  [checkFolderPattern, '', 'needs a name'],
])('bad pattern %#', (check, pattern, words) => {
  expect(() => check(pattern)).toThrow(words);
});

test('no sender can lead a folder out of the library, or into its private one', () => {
  const text = fc.oneof(fc.string({ unit: 'binary' }), fc.constantFrom('..', '../..', '.intray', 'C:\\', 'con', '. .'));
  fc.assert(
    fc.property(text, text, (senderName, subject) => {
      const folder = folderFrom('{sender}/{subject}', valuesOf(item, { ...mail, senderName, subject }, 'a'));
      expect(isItemPath(`${folder}/a`), folder).toBe(true);
      expect(folder.split('/').length).toBeLessThanOrEqual(2);
    }),
  );
});

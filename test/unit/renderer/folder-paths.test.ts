import { expect, test } from 'vitest';
import { canNest, matchFolders } from '../../../renderer/filing/folder-paths.ts';

const PATHS = ['Clients', 'Clients/Acme Ltd', 'Clients/Acme Ltd/2026', 'Clients/Café', 'Old acme', 'Suppliers/Acme'];

test.each([
  ['', PATHS],
  ['acme', ['Suppliers/Acme', 'Clients/Acme Ltd', 'Old acme', 'Clients/Acme Ltd/2026']],
  ['CAFE', ['Clients/Café']],
  ['cafe\u0301', ['Clients/Café']],
  ['acme 26', ['Clients/Acme Ltd/2026']],
  ['clients \\ acme ltd', ['Clients/Acme Ltd', 'Clients/Acme Ltd/2026']],
  ['Clients/Acme Ltd/', ['Clients/Acme Ltd', 'Clients/Acme Ltd/2026']],
  ['.*', []],
])('typing "%s" finds the closest folders first', (typed, expected) => {
  expect(matchFolders(PATHS, typed)).toEqual(expected);
});

test('a folder goes neither inside itself nor where it is', () => {
  const parents = ['', 'Clients', 'Clients/Acme', 'Clients/Acme/2026', 'Clients/Acme Ltd'];
  expect(parents.filter((parent) => canNest('Clients/Acme', parent))).toEqual(['', 'Clients/Acme Ltd']);
});

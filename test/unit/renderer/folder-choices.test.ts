import { expect, test } from 'vitest';
import { choicesFor } from '../../../renderer/filing/folder-choices.ts';

const SUGGESTED = { suggestions: [{ path: 'Clients/Acme Ltd', reason: 'sender' }], none: 'Not filed yet' };
const LOADED = { ...SUGGESTED, paths: ['Acme', 'Clients', 'Clients/Acme Ltd'] };

const pathsFor = (destinations, typed) => choicesFor(destinations, typed).choices.map(({ path }) => path);

test('suggestions are listed before the other folders have loaded, and keep their places', () => {
  expect(pathsFor(SUGGESTED, '')).toEqual(['Clients/Acme Ltd']);
  expect(pathsFor(LOADED, '')).toEqual(['Clients/Acme Ltd', 'Acme', 'Clients', '']);
});

test('a typed name waits for all folders, since another may fit it better', () => {
  expect(pathsFor(SUGGESTED, 'acme')).toEqual([]);
  expect(pathsFor(LOADED, 'acme')).toEqual(['Acme', 'Clients/Acme Ltd']);
});

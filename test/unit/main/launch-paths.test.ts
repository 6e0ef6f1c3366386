import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { launchPaths } from '../../../electron/main/launch-paths.ts';

const DESK = resolve('/desk');

test('switches, and in development the app’s own folder, are not inputs', () => {
  const argv = ['electron', '--inspect=0', '.', '--no-sandbox', 'a b.msg'];
  expect(launchPaths(argv, DESK, false)).toEqual([resolve(DESK, 'a b.msg')]);
  expect(launchPaths(['intray', '--no-sandbox', '', 'a.msg'], DESK, true)).toEqual([resolve(DESK, 'a.msg')]);
});

test('a file URL stands for its path', () => {
  const path = resolve(DESK, 'Grüße 100%.eml');
  expect(launchPaths(['intray', pathToFileURL(path).href], resolve('/elsewhere'), true)).toEqual([path]);
});

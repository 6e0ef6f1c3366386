import { expect, test } from 'vitest';
import { figures } from '../../../electron/cli/progress-bar.ts';

test.for([
  ['20 files, 2 files/s', { unit: 'files', done: 20, total: null }],
  ['[########--------] 20 files of 40 files, 2 files/s, 10 seconds left', { unit: 'files', done: 20, total: 40 }],
  ['[################] 40 B of 40 B, finishing', { unit: 'bytes', done: 40, total: 40 }],
  ['[########--------] 2 steps of 4 steps', { unit: 'steps', done: 2, total: 4 }],
])('the bar says %s', ([text, progress]) => {
  expect(figures(progress, 2)).toBe(text);
});

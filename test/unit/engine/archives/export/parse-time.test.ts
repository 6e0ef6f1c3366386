import { expect, test } from 'vitest';
import { parseTime } from '../../../../../electron/engine/archives/export/parse-time.ts';

test('a time is read as people and scripts write it, and nothing else is', () => {
  const local = new Date(2026, 2, 2, 18, 30).toISOString();
  expect(['2026-03-02 18:30', '2026-03-02T18:30:00', '2026-03-02'].map(parseTime)).toEqual([
    local,
    local,
    new Date(2026, 2, 2).toISOString(),
  ]);
  for (const text of [
    '2026-03-02T17:30z',
    '2026-03-02T18:30:00.0000000+01:00',
    '2026-03-02 18:30:00 +0100',
    '2026-03-02T18:30+01',
  ]) {
    expect(parseTime(text), text).toBe('2026-03-02T17:30:00.000Z');
  }
  for (const text of ['', 'yesterday', '2026-02-30', '2026-02-30T10:00Z', '2026-03-02T25:00', '03/02/2026']) {
    expect(() => parseTime(text), text).toThrow('is not a time');
  }
});

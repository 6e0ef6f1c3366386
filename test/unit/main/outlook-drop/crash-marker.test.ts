import { expect, test } from 'vitest';
import { logTail } from '../../../../electron/engine/log.ts';
import { CrashMarker } from '../../../../electron/main/outlook-drop/crash-marker.ts';
import { Workspace } from '../../../support/workspace.ts';

test('a start after unfinished work finds the crash, once', () => {
  const profile = new Workspace().path('profile');
  const first = new CrashMarker(profile);
  expect(first.crashedLastTime).toBe(false);
  first.mark('drag', true);
  expect(new CrashMarker(profile).crashedLastTime).toBe(true);
  expect(new CrashMarker(profile).crashedLastTime).toBe(false);
});

test('the marker stays until the last of overlapping work ends', () => {
  const { folder } = new Workspace();
  const marker = new CrashMarker(folder);
  marker.mark('drag', true);
  marker.mark('paste', true);
  marker.mark('drag', false);
  expect(new CrashMarker(folder).crashedLastTime).toBe(true);
});

test('neither work that fails nor an orderly close is a crash', async () => {
  const { folder } = new Workspace();
  const marker = new CrashMarker(folder);
  await expect(marker.during(() => Promise.reject(new Error('refused')))).rejects.toThrow('refused');
  expect(new CrashMarker(folder).crashedLastTime).toBe(false);
  marker.mark('drag', true);
  marker.clear();
  expect(new CrashMarker(folder).crashedLastTime).toBe(false);
});

test('work goes ahead where the marker cannot be written', async () => {
  const marker = new CrashMarker(new Workspace().write('a file, not a folder', ''));
  expect(await marker.during(async () => 'stored')).toBe('stored');
  expect(logTail(1000)).toContain('marking a drop failed');
});

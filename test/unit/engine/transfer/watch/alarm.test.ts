import { expect, test } from 'vitest';
import { Alarm } from '../../../../../electron/engine/transfer/watch/alarm.ts';
import { Workspace } from '../../../../support/workspace.ts';

const DAY_MS = 86_400_000;

test('a change in the folder ends the wait, and so does a cancel', async () => {
  const [workspace, alarm, cancel] = [new Workspace(), new Alarm(), new AbortController()];
  alarm.listenTo(workspace.folder, 'first');
  const writer = setInterval(() => workspace.write('new.txt', 'new'), 20);
  await alarm.wait(0, DAY_MS, cancel.signal).finally(() => clearInterval(writer));
  alarm.stop();

  setTimeout(() => cancel.abort(), 20);
  await alarm.wait(0, DAY_MS, cancel.signal);
  expect(cancel.signal.aborted).toBe(true);
});

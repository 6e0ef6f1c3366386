import { expect, test } from 'vitest';
import { ChangeWaiter } from '../../../../electron/engine/watch/change-waiter.ts';
import { Workspace } from '../../../support/workspace.ts';

const DAY_MS = 86_400_000;

test('a change in the folder ends the wait, and so does a cancel', async () => {
  const [workspace, waiter, cancel] = [new Workspace(), new ChangeWaiter(), new AbortController()];
  waiter.listenTo(workspace.folder, 'first');
  const writer = setInterval(() => workspace.write('new.txt', 'new'), 20);
  await waiter.wait(0, DAY_MS, cancel.signal).finally(() => clearInterval(writer));
  waiter.stop();

  setTimeout(() => cancel.abort(), 20);
  await waiter.wait(0, DAY_MS, cancel.signal);
  expect(cancel.signal.aborted).toBe(true);
});

// The part of the window's benchmark that works on as many items as can be selected.
import { readFileSync } from 'node:fs';
import { MOST_SELECTED, OPENING_LIST } from '../../electron/contract/search.ts';
import type { Intray } from '../support/app.ts';
import { printTable } from './support.ts';

/** Each has a window of its own, since a peak lasts. Whatever it changes it takes back. */
const WORK = {
  'the previews of Print and Save attachments': async ({ ask, ids }) => {
    await ask('preview-print', ids);
    await ask('preview-save', { source: { ids }, types: [] });
  },
  'the paths for a drag': ({ ask, ids }) => ask('paths', ids),
  'tag, and undo': async ({ ask, ids }) => ask('undo', (await ask('tag', { ids, add: ['Many'] })).undo),
  'move, and undo': async ({ ask, ids }) => ask('undo', (await ask('move', { ids, to: 'Many' })).undo),
  'rename, and undo': async ({ ask, ids }) =>
    ask('undo', (await ask('rename', { ids, name: '{date} {name}', isPattern: true })).undo),
  'remove, and restore': ({ ask, ids }) => ask('remove', ids).then(() => ask('restore', ids)),
  'the preview of Save attachments, for the whole list': ({ ask, search }) =>
    ask('preview-save', { source: { search }, types: [] }),
};

function peakMegabytes(pid: number): number {
  return Math.round((Number(/VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]) * 1024) / 1e6);
}

export async function timeLargestSelection(intray: Intray, library: string): Promise<void> {
  const rows = [];
  for (const [name, work] of Object.entries(WORK)) {
    await intray.launch({ env: { INTRAY_LIBRARY: library } });
    const selection = await intray.page.evaluateHandle(
      async (search) => {
        async function ask(name, argument) {
          const reply = await window.intray.request(name, argument);
          if (!reply.ok) throw new Error(reply.failure.message);
          return reply.value;
        }
        return { ask, search, ids: await ask('search-ids', search) };
      },
      { ...OPENING_LIST, offset: 0, limit: MOST_SELECTED },
    );
    const began = performance.now();
    await selection.evaluate(work);
    rows.push({
      'On the largest selection': name,
      Seconds: ((performance.now() - began) / 1000).toFixed(1),
      "The engine's peak MB": peakMegabytes(await intray.enginePid()),
    });
    await intray.quit();
  }
  printTable(rows);
}

import { dialog } from 'electron';
import { PageStreams } from '../jobs/page-streams.ts';
import type { Services } from '../services.ts';
import type { Handlers } from './router.ts';

/** Requests that bring things in, or steer the jobs that do. */
export function intakeRequests({ page, intake, activity, nativeTransfer, draggedOut }: Services) {
  const streams = new PageStreams(intake);
  page.window.webContents.on('render-process-gone', () => streams.abandonAll());
  page.window.webContents.on('did-navigate', () => streams.abandonAll());

  return {
    async 'add-paths'(paths) {
      // A drag that was let go too early would otherwise store an attachment once more, as a loose file.
      if (paths.every((path) => draggedOut.has(path)))
        page.inform('That is in Intray already. Drop it on another program.');
      else await intake.addPaths(paths);
    },
    async 'choose-inputs'(kind) {
      const { filePaths } = await dialog.showOpenDialog(page.window, {
        title: kind === 'files' ? 'Add files' : 'Add a folder',
        buttonLabel: 'Add',
        properties: [kind === 'files' ? 'openFile' : 'openDirectory', 'multiSelections'],
      });
      void intake.addPaths(filePaths);
    },
    'stream-open': ({ name, size }) => streams.open(name, size),
    'stream-write': ({ stream, bytes }) => streams.write(stream, bytes),
    'stream-close': ({ stream, complete }) => streams.close(stream, complete),
    paste: () => nativeTransfer.paste(),
    'cancel-job': (id) => activity.cancel(id),
    retry: (entryId) => intake.retry(entryId),
    'clear-activity': () => activity.clear(),
  } satisfies Partial<Handlers>;
}

import { dialog } from 'electron';
import { IntrayError } from '../../contract/failure.ts';
import type { Services } from '../app-state.ts';
import type { Intake } from '../jobs/intake.ts';
import type { MainHandlers } from './router.ts';

interface OpenStream {
  name: string;
  writer: WritableStreamDefaultWriter<Uint8Array>;
}

/** Requests that bring things in, or steer the jobs that do. */
export function intakeRequests(services: Services) {
  const { page, engine, intake, nativeTransfer } = services;
  return {
    ...dropRequests(services),
    async 'choose-inputs'({ kind, folder }) {
      const { filePaths } = await dialog.showOpenDialog(page.window, {
        title: kind === 'files' ? 'Add files' : 'Add a folder',
        buttonLabel: 'Add',
        properties: [kind === 'files' ? 'openFile' : 'openDirectory', 'multiSelections'],
      });
      void intake.addPaths(filePaths, folder);
    },
    paste: (folder) => nativeTransfer.paste(folder),
    async unpack(id) {
      for (const item of await engine.call('items', [id])) void intake.unpack(item);
    },
    reprocess: () => intake.reprocess(),
    retry: (entryId) => intake.retry(entryId),
  } satisfies Partial<MainHandlers>;
}

type DropServices = Pick<Services, 'page' | 'intake' | 'activity' | 'pointer' | 'draggedOut'>;

/** Those of them that the shelf has too. Rows that are dropped there are moved by `listPage`, which can undo that. */
export function dropRequests({ page, intake, activity, pointer, draggedOut }: DropServices, listPage = page) {
  const streams = new PageStreams(intake);
  page.window.webContents.on('render-process-gone', () => streams.abandonAll());
  page.window.webContents.on('did-navigate', () => streams.abandonAll());

  return {
    async 'add-paths'({ paths, folder }) {
      // The window's own rows come back as files, which must not be stored once more.
      const ids = paths.flatMap((path) => draggedOut.get(path) ?? []);
      if (ids.length === paths.length) listPage.send('rows-dropped', { ids, folder });
      else await intake.addPaths(paths, folder);
    },
    'stream-open': ({ name, size, folder }) => streams.open(name, size, folder),
    'stream-write': ({ stream, bytes }) => streams.write(stream, bytes),
    'stream-close': ({ stream, complete }) => streams.close(stream, complete),
    'aim-drop': ({ drop, folder }) => pointer.answer(drop, folder),
    'cancel-job': (id) => activity.cancel(id),
    'clear-activity': () => activity.clear(),
  } satisfies Partial<MainHandlers>;
}

/** Files without a path, which the page reads and sends over chunk by chunk. */
class PageStreams {
  readonly #open = new Map<number, OpenStream>();
  #lastId = 0;

  constructor(private readonly intake: Intake) {}

  open(name: string, size: number, folder?: string): number {
    const id = ++this.#lastId;
    const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>();
    this.#open.set(id, { name, writer: writable.getWriter() });
    // The DOM's types do not know that Node can iterate a stream.
    const chunks = readable as unknown as AsyncIterable<Uint8Array>;
    void this.intake.addStream({ name, size, chunks }, folder).then(() => this.#open.delete(id));
    return id;
  }

  /** Resolves when the engine takes the chunk, or with false when it wants no more. */
  async write(id: number, bytes: Uint8Array): Promise<boolean> {
    const writing = this.#open.get(id)?.writer.write(bytes);
    return (await writing?.then(() => true).catch(() => false)) ?? false;
  }

  close(id: number, complete: boolean): void {
    const stream = this.#open.get(id);
    if (!stream) return;
    const message = `${stream.name} could not be read to its end. Save it to a folder first, and add it from there.`;
    const closing = complete ? stream.writer.close() : stream.writer.abort(new IntrayError('unreadable', message));
    // It rejects when the job is already over.
    closing.catch(() => {});
  }

  /** A page that is gone will never finish what it began. */
  abandonAll(): void {
    for (const id of this.#open.keys()) this.close(id, false);
  }
}

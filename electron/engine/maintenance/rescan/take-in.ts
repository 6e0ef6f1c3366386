import { posix } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { codeOf } from '../../../contract/failure.ts';
import type { RescanEvent } from '../../../contract/rescan.ts';
import type { LargeMap, LargeSet } from '../../catalogue/sqlite/large-map.ts';
import { isSameStamp } from '../../catalogue/stamps.ts';
import { entriesOf } from '../../folder-entries.ts';
import { MailboxFiller } from '../../ingest/containers/mailbox.ts';
import { StagePool } from '../../ingest/unpack/stage-pool.ts';
import type { JobOptions } from '../../job-progress.ts';
import { folderOf, isIgnored } from '../../layout.ts';
import type { Library } from '../../storage/library.ts';
import { readError, toFailure } from '../../system-errors.ts';
import { Adopter } from '../adopt/adopter.ts';
import { Finder } from '../adopt/finder.ts';
import type { Collections } from './collections/collections.ts';
import type { LargeList } from './collections/large-list.ts';
import type { SeenFile } from './survey.ts';

/** A file that is new in the library, or a new version of an item that staff may edit. */
export interface Newcomer extends SeenFile {
  editOf?: string;
}

interface TakeInOptions extends JobOptions {
  settleMs: number;
  /** The paths of all the files that the survey saw and that are no item's. */
  seen: LargeSet;
  collections: Collections;
  onEvent(event: RescanEvent): void;
}

/** Makes items of files where they lie, once they have stopped changing. It never moves one or makes it read-only. */
export async function takeIn(library: Library, newcomers: LargeMap<Newcomer>, options: TakeInOptions): Promise<void> {
  const { signal, onProgress, onEvent } = options;
  if (newcomers.size > 0) await setTimeout(options.settleMs, undefined, { signal });
  const onFailure = (path: string, error: unknown): void => {
    if (/^(source-changed|EBUSY)$/.test(codeOf(error))) onEvent({ outcome: 'waiting', path });
    else if (library.stampAt(path)) onEvent({ outcome: 'failed', path, error: toFailure(error, `take in ${path}`) });
  };

  const [finder, pool] = [new Finder(library), new StagePool()];
  try {
    const settled = settledAmong(library, newcomers, options);
    let done = 0;
    for (const { path, editOf } of settled) {
      signal?.throwIfAborted();
      onProgress?.({ source: library.root, unit: 'files', done: done++, total: settled.size });
      await finder
        .add(path, { editOf })
        .catch((error) => onFailure(path, codeOf(error) === 'EBUSY' ? error : readError(error, path)));
    }
    finder.recogniseMoved();
    await new Adopter(library, pool, finder.files, {
      extracts: true,
      signal,
      onAdopted: ({ id, path }, outcome) => onEvent({ outcome, id, path }),
      onFailure,
    }).run();

    for (const id of library.catalogue.stamps.unfinishedMailboxes()) {
      const mailbox = library.items.get(id);
      const stamp = library.catalogue.stamps.at(mailbox.path);
      if (!stamp || !isSameStamp(stamp, library.stampAt(mailbox.path))) continue;
      const filling = new MailboxFiller(library, pool, mailbox, { signal, onProgress }).fill(mailbox.path, new Set());
      await filling.catch((error) => (signal?.aborted ? Promise.reject(error) : onFailure(mailbox.path, error)));
    }
  } finally {
    await pool.close();
    finder.close();
  }
}

/** Files also wait while others keep arriving beside them, since a message and its attachments are copied one by one. */
function settledAmong(library: Library, newcomers: LargeMap<Newcomer>, options: TakeInOptions): LargeList<Newcomer> {
  const { seen, collections, onEvent } = options;
  const { paths } = library.catalogue;
  const isFilling = (folder: string): boolean => {
    try {
      return entriesOf(library.absolute(folder)).some(({ name, isFile }) => {
        const path = posix.join(folder, name);
        return isFile && !isIgnored(name) && !seen.has(path) && !paths.has(path);
      });
    } catch {
      return true; // It was moved meanwhile.
    }
  };
  const filling = collections.map<boolean>();
  for (const { path } of newcomers.values()) {
    const folder = folderOf(path);
    if (!filling.has(folder)) filling.set(folder, isFilling(folder));
  }
  return collections.list(newcomers.values(), (file) => {
    const now = library.stampAt(file.path);
    if (!now || (!file.editOf && paths.spellingOf(file.path) === file.path)) return false;
    if (isSameStamp(file, now) && (file.editOf || !filling.get(folderOf(file.path)))) return true;
    onEvent({ outcome: 'waiting', path: file.path });
    return false;
  });
}

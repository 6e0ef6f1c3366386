import { codeOf, messageOf } from '../../contract/failure.ts';
import type { Item } from '../../contract/item.ts';
import type { InputOf, OutputOf } from '../../contract/operations.ts';
import { bufferContent } from '../bytes/content.ts';
import { checkNamePattern } from '../filing/patterns.ts';
import type { Library } from '../storage/library.ts';
import { toError } from '../system-errors.ts';
import { WatchedThread } from '../watched-thread.ts';
import { prepareFolder } from './copy-folder.ts';
import type { JoinJob, JoinReply } from './join-pdfs.worker.ts';
import { longestNameIn, Names } from './names.ts';
import { savedName } from './save.ts';
import { writeCopy } from './write-copy.ts';

const MIB = 1024 * 1024;
/** They are joined in memory. */
const MOST_APPENDED_BYTES = 250 * MIB;
const JOIN_LIMITS = { milliseconds: 120_000, memoryBytes: 1536 * MIB };

/** An attachment that cannot be appended is left out with a warning. */
export async function savePdf(
  library: Library,
  { id, pdf, appendIds, folder: given, name }: InputOf<'save-pdf'>,
  signal: AbortSignal,
): Promise<OutputOf<'save-pdf'>> {
  const wanted = savedName(library, library.items.get(id), checkNamePattern(name), true);
  const folder = await prepareFolder(library, given);
  const files = [...library.items.getEach(appendIds)];
  const { bytes, warnings } = await withAppended(library, pdf, files, signal);
  try {
    const names = new Names(longestNameIn(folder), new Set());
    return { path: await writeCopy(folder, () => names.claim(wanted), bufferContent(Buffer.from(bytes))), warnings };
  } catch (error) {
    throw toError(error, `save ${wanted} in ${folder}`);
  }
}

async function withAppended(
  library: Library,
  pdf: Uint8Array,
  files: Item[],
  signal: AbortSignal,
): Promise<{ bytes: Uint8Array; warnings: string[] }> {
  const warnings: string[] = [];
  const leaveOut = ({ name }: Item, cause: string): void => void warnings.push(`${name} is left out: ${cause}.`);
  let room = MOST_APPENDED_BYTES;
  const taken = files.flatMap((item) => {
    try {
      if (item.size > room) throw new Error(`it would pass the limit of ${MOST_APPENDED_BYTES / MIB} MiB`);
      const path = library.fileOf(item);
      room -= item.size;
      return { item, path };
    } catch (error) {
      leaveOut(item, codeOf(error) === 'not-found' ? 'its file is missing' : messageOf(error));
      return [];
    }
  });
  if (taken.length === 0) return { bytes: pdf, warnings };

  const thread = new WatchedThread<JoinJob, JoinReply>('join-pdfs.worker.cjs');
  const job = { first: pdf, paths: taken.map(({ path }) => path) };
  const end = await thread.run(job, JOIN_LIMITS, signal).finally(() => thread.stop());
  signal.throwIfAborted();
  for (const [place, { item }] of taken.entries()) {
    const cause = 'reply' in end ? end.reply.causes[place] : 'the attachments could not be joined';
    if (cause) leaveOut(item, cause);
  }
  return { bytes: 'reply' in end ? end.reply.bytes : pdf, warnings };
}

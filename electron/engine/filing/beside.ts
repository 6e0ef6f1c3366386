import { posix } from 'node:path';
import { foldersAbove } from '../layout.ts';
import { MAX_PATH_LENGTH } from './names.ts';
import type { PathAllocator } from './path-allocator.ts';

/** A name gets this much even in a folder that staff have made too deep. */
const SHORTEST_NAME = 16;
/** A subfolder is made only if it leaves this much for the name inside it. */
const FILE_NAME_ROOM = 32;

/**
 * A free path for a part of a message that lies where staff put it. `wanted` is safe, and relative to the message's
 * folder. Call it inside `Library.write`.
 */
export function placeBeside(paths: PathAllocator, messagePath: string, wanted: string): string {
  let [folder = ''] = foldersAbove(messagePath);
  const [subfolder] = foldersAbove(wanted);
  const deeper = subfolder && posix.join(folder, subfolder);
  if (deeper && deeper.length < MAX_PATH_LENGTH - FILE_NAME_ROOM) folder = paths.sharedFolder(deeper);
  const maxLength = Math.max(MAX_PATH_LENGTH - folder.length - 1, SHORTEST_NAME);
  return paths.freePath(folder, posix.basename(wanted), { maxLength });
}

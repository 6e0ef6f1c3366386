import { randomUUID } from 'node:crypto';
import { open, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { codeOf, IntrayError } from '../../contract/failure.ts';
import type { Chunks } from '../bytes/content.ts';
import { type Digest, type WriteOptions, writeChunks } from '../bytes/write-chunks.ts';
import { flushFolderSync } from './flush.ts';
import { moveWithoutOverwriting } from './no-clobber.ts';

/** Writes a file outside the library whole or not at all, and never over anything. `approve` may throw to stop it. */
export async function writeNewFile(
  path: string,
  chunks: Chunks,
  options: WriteOptions,
  approve: (written: Digest, draft: string) => Promise<void>,
): Promise<Digest> {
  const draft = join(dirname(path), `.intray-${randomUUID().slice(0, 8)}.part`);
  const handle = await open(draft, 'wx');
  try {
    const digest = await writeChunks(handle, chunks, options);
    await approve(digest, draft);
    await handle.sync();
    await handle.close();
    options.signal?.throwIfAborted();
    moveWithoutOverwriting(draft, path);
    flushFolderSync(dirname(path));
    return digest;
  } finally {
    await handle.close();
    await rm(draft, { force: true });
  }
}

export function explainOutputError(error: unknown, output: string): unknown {
  const unwritable = (reason: string): IntrayError =>
    new IntrayError('write-failed', `${output} cannot be written: ${reason}`, { cause: error });
  switch (codeOf(error)) {
    case 'EEXIST':
      return outputTaken(output);
    case 'ENOENT':
    case 'ENOTDIR':
      return unwritable('its folder does not exist. Create it first.');
    case 'EACCES':
    case 'EPERM':
    case 'EROFS':
      return unwritable('its folder is read-only for this user. Choose another.');
    case 'ENAMETOOLONG':
      return unwritable('its name is too long. Choose a shorter one.');
    default:
      return error;
  }
}

export function outputTaken(output: string): IntrayError {
  return new IntrayError('exists', `${output} already exists, and Intray never overwrites. Give a name that is free.`);
}

import { randomUUID } from 'node:crypto';
import { lstat, open, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { codeOf, IntrayError } from '../../contract/failure.ts';
import type { DecryptRequest } from '../../contract/operations.ts';
import type { Chunks } from '../bytes/content.ts';
import { type Digest, type WriteOptions, writeChunks } from '../bytes/write-chunks.ts';
import { openBlob } from '../crypto/open-blob.ts';
import { parseSecret } from '../crypto/secret.ts';
import { fileInput } from '../ingest/sources/file-inputs.ts';
import { isS3Address, parseAddress } from '../s3/address.ts';
import { flushFolderSync } from '../storage/flush.ts';
import { moveWithoutOverwriting } from '../storage/no-clobber.ts';
import { readError } from '../system-errors.ts';
import type { Context, Handlers } from './context.ts';

export const handlers = { decrypt } satisfies Partial<Handlers>;

/** Writes `output` whole or not at all, and never over anything. */
async function decrypt(
  { source, output, secret: given, range, sha256 }: DecryptRequest,
  { signal, onProgress, report }: Context,
): Promise<Digest & { doubt?: string }> {
  const secret = parseSecret(given);
  report({ type: 'started', source });
  const input = isS3Address(source)
    ? (await import('../ingest/sources/s3-inputs.ts')).objectInput(parseAddress(source), signal)
    : fileInput(source);
  // This only fails early. The move at the end is what never overwrites.
  if (await lstat(output).catch(() => undefined)) throw taken(output);

  const opened = await input.open();
  try {
    if (!('content' in opened)) throw new IntrayError('refused', `${source} is a stream. Save it to a file first.`);
    const plaintext = await openBlob({ ...opened, label: source }, secret, { sha256, signal });
    const [start, end] = range ? boundsOf(range, plaintext.size, source) : [0, plaintext.size];
    const onBytes = (done: number): void => onProgress?.({ source, unit: 'bytes', done, total: end - start });
    const digest = await writeNewFile(output, plaintext.chunks(start, end), { signal, onBytes }, async (written) => {
      await opened.confirmUnchanged?.();
      if (sha256 === undefined || sha256 === written.sha256) return;
      throw new IntrayError(
        'hash-mismatch',
        `${source} decrypts to the SHA-256 ${written.sha256}, not ${sha256}, so nothing was written. Check the hash, the key and the IV.`,
      );
    });
    return { ...digest, doubt: sha256 ? undefined : plaintext.doubt };
  } catch (error) {
    throw (error as NodeJS.ErrnoException).syscall === 'read' ? readError(error, source) : explained(error, output);
  } finally {
    await opened.close();
  }
}

function boundsOf({ first, last }: { first: number; last: number }, size: number, source: string): [number, number] {
  if (first < size) return [first, Math.min(last + 1, size)];
  throw new IntrayError('refused', `${source} decrypts to ${size} bytes, so it has no byte ${first}. Count from 0.`);
}

async function writeNewFile(
  path: string,
  chunks: Chunks,
  options: WriteOptions,
  approve: (written: Digest) => Promise<void>,
): Promise<Digest> {
  const draft = join(dirname(path), `.intray-${randomUUID().slice(0, 8)}.part`);
  const handle = await open(draft, 'wx');
  try {
    const digest = await writeChunks(handle, chunks, options);
    await approve(digest);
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

function explained(error: unknown, output: string): unknown {
  const unwritable = (reason: string): IntrayError =>
    new IntrayError('write-failed', `${output} cannot be written: ${reason}`, { cause: error });
  switch (codeOf(error)) {
    case 'EEXIST':
      return taken(output);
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

function taken(output: string): IntrayError {
  return new IntrayError('exists', `${output} already exists, and Intray never overwrites. Give a name that is free.`);
}

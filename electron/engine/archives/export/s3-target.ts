import { DeleteObjectCommand } from '@aws-sdk/client-s3';
import { codeOf, IntrayError } from '../../../contract/failure.ts';
import { CHUNK_BYTES, type Chunks, collect } from '../../bytes/content.ts';
import { logged } from '../../log.ts';
import { awaitedLater } from '../../retry.ts';
import { type Address, asPrefix, isPrefix, parseAddress } from '../../s3/address.ts';
import { isArchived } from '../../s3/client.ts';
import { findObject, listObjects } from '../../s3/read-object.ts';
import { send } from '../../s3/send.ts';
import { alreadyExists, putObject, uploadInParts } from '../../s3/upload.ts';
import type { Target } from '../layout.ts';
import { type ArchiveFile, BAG_PAYLOAD, MANIFEST_FILE } from '../layout.ts';

const REQUESTS_AT_ONCE = 8;
const SINGLE_REQUEST_BYTES = 4 * CHUNK_BYTES;

export function s3Target(destination: string, signal?: AbortSignal): Target {
  const address = parseAddress(destination);
  return {
    async writeFile(chunks) {
      if (isPrefix(address))
        throw new IntrayError('usage', `${destination} is a prefix. Give the ZIP a name, such as desk-1.zip.`);
      if (await exists(address, signal)) throw alreadyExists(address);
      await uploadInParts(address, chunks, signal);
    },
    writeFolder: (files) => writeObjects(asPrefix(address), files, signal),
  };
}

function exists(address: Address, signal?: AbortSignal): Promise<boolean> {
  return findObject(address, signal).then(
    () => true,
    (error) => isArchived(error) || seesNothing(error),
  );
}

function holdsObjects(prefix: Address, signal?: AbortSignal): Promise<boolean> {
  return listObjects(prefix, signal)
    .next()
    .then(({ done }) => !done, seesNothing);
}

/** A desk may be allowed to write but not to read or list; the conditional write then refuses a taken name. */
function seesNothing(error: unknown): false {
  if (['not-found', 'access-denied'].includes(codeOf(error))) return false;
  throw error;
}

/** Objects cannot appear together, so the manifest, which comes last, waits for the rest: without it, they are no archive. */
async function writeObjects(prefix: Address, files: AsyncIterable<ArchiveFile>, signal?: AbortSignal): Promise<void> {
  if (await holdsObjects(prefix, signal)) throw alreadyExists(prefix);
  const written: Address[] = [];
  const sending: Promise<void>[] = [];

  async function write(path: string, bytes: Buffer | Chunks): Promise<void> {
    const address = { ...prefix, Key: prefix.Key + path };
    await (Buffer.isBuffer(bytes) ? putObject(address, bytes, signal) : uploadInParts(address, bytes, signal));
    written.push(address);
  }

  try {
    for await (const { path, size, chunks } of files) {
      if (path === MANIFEST_FILE || path === BAG_PAYLOAD + MANIFEST_FILE) await Promise.all(sending);
      if (size > SINGLE_REQUEST_BYTES) await write(path, chunks);
      else {
        const request = awaitedLater(write(path, await collect(chunks)));
        if (sending.push(request) === REQUESTS_AT_ONCE) await sending.shift();
      }
    }
    await Promise.all(sending);
  } catch (error) {
    await Promise.allSettled(sending);
    await deleteAll(written).catch(logged('deleting an unfinished upload failed'));
    throw error;
  }
}

/** One request each, since the batch call needs a checksum on which stores disagree. */
async function deleteAll(addresses: Address[]): Promise<void> {
  while (addresses.length > 0) {
    await Promise.all(
      addresses
        .splice(-REQUESTS_AT_ONCE)
        .map((address) => send((client) => client.send(new DeleteObjectCommand(address)), { brief: true })),
    );
  }
}

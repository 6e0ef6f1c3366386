import { createHash } from 'node:crypto';
import {
  AbortMultipartUploadCommand,
  type CompletedPart,
  CompleteMultipartUploadCommand,
  CreateMultipartUploadCommand,
  PutObjectCommand,
  UploadPartCommand,
} from '@aws-sdk/client-s3';
import { codeOf, IntrayError } from '../../contract/failure.ts';
import { CHUNK_BYTES, type Chunks } from '../bytes/content.ts';
import { logged } from '../log.ts';
import { awaitedLater } from '../retry.ts';
import { type Address, formatAddress } from './address.ts';
import { isArchived, s3Error, statusOf, throwFor } from './client.ts';
import { findObject } from './read-object.ts';
import { type Request, send } from './send.ts';

const PART_BYTES = 16 * CHUNK_BYTES;
/** An upload has at most 10,000 parts, so they double in size this often. */
const PARTS_OF_ONE_SIZE = 2000;
/** Metadata with a random value, by which an upload knows its own object. */
const MARK = 'intray-upload';

export function alreadyExists(address: Address): IntrayError {
  return new IntrayError(
    'exists',
    `${formatAddress(address)} already exists, and an export never overwrites. Choose a new name.`,
  );
}

export async function putObject(address: Address, Body: Buffer, signal?: AbortSignal): Promise<void> {
  const mark = crypto.randomUUID();
  const object = { ...address, ...withChecksum(Body), Metadata: { [MARK]: mark } };
  await unlessTaken(address, signal, {
    write: (IfNoneMatch) => (client) => client.send(new PutObjectCommand({ ...object, IfNoneMatch })),
    // Who may not read cannot tell. If another archive is there, the next of its files refuses this export.
    isOurs: async () => (await hasMark(address, mark, signal)) ?? true,
  });
}

/** The object appears only when all of it is there. On any failure the parts are given up. */
export async function uploadInParts(address: Address, chunks: Chunks, signal?: AbortSignal): Promise<void> {
  const mark = crypto.randomUUID();
  const create = new CreateMultipartUploadCommand({ ...address, Metadata: { [MARK]: mark } });
  const { UploadId } = await send((client) => client.send(create), { signal }).catch(throwFor(address));
  const upload = { ...address, UploadId };
  const Parts: CompletedPart[] = [];
  let sending = Promise.resolve();

  async function sendPart(Body: Buffer): Promise<void> {
    const PartNumber = Parts.length + 1;
    const part = new UploadPartCommand({ ...upload, PartNumber, ...withChecksum(Body) });
    const { ETag } = await send((client, options) => client.send(part, options), { signal }).catch(throwFor(address));
    Parts.push({ PartNumber, ETag });
  }

  /** Needs no right to read: a completed upload takes no more parts. */
  function isCompleted(): Promise<boolean> {
    return sendPart(Buffer.alloc(0)).then(
      () => false,
      (error) => codeOf(error) === 'not-found' || Promise.reject(error),
    );
  }

  try {
    for await (const part of partsOf(chunks)) {
      await sending;
      sending = awaitedLater(sendPart(part));
    }
    await sending;
    await unlessTaken(address, signal, {
      write: (IfNoneMatch) => (client) =>
        client.send(new CompleteMultipartUploadCommand({ ...upload, MultipartUpload: { Parts }, IfNoneMatch })),
      isOurs: async () => (await hasMark(address, mark, signal)) ?? isCompleted(),
    });
  } catch (error) {
    await sending.catch(() => {});
    const abort = new AbortMultipartUploadCommand(upload);
    await send((client) => client.send(abort), { brief: true }).catch(logged('aborting an upload failed'));
    throw error;
  }
}

/** Object Lock requires a checksum, and this is the one that every store knows. */
function withChecksum(Body: Buffer): { Body: Buffer; ContentMD5: string } {
  return { Body, ContentMD5: createHash('md5').update(Body).digest('base64') };
}

/** Two buffers take turns, so a part stays valid while the next one fills. */
async function* partsOf(chunks: Chunks): AsyncGenerator<Buffer> {
  let filling = Buffer.allocUnsafe(PART_BYTES);
  let spare: typeof filling | undefined;
  let filled = 0;
  let count = 0;
  for await (const chunk of chunks) {
    for (let offset = 0; offset < chunk.length; ) {
      const copied = chunk.copy(filling, filled, offset);
      offset += copied;
      filled += copied;
      if (filled < filling.length) continue;
      yield filling;
      count += 1;
      const size = PART_BYTES * 2 ** Math.floor(count / PARTS_OF_ONE_SIZE);
      [filling, spare] = [spare?.length === size ? spare : Buffer.allocUnsafe(size), filling];
      filled = 0;
    }
  }
  if (filled > 0 || count === 0) yield filling.subarray(0, filled);
}

interface FinalWrite {
  write(ifNoneMatch?: '*'): Request<unknown>;
  /** Whether an earlier try, whose reply was lost, made the object. */
  isOurs(): Promise<boolean>;
}

/** Asks the server to refuse a taken key. One that has no conditional writes is left with the caller's earlier look. */
async function unlessTaken(address: Address, signal: AbortSignal | undefined, final: FinalWrite): Promise<void> {
  let mayBeWritten = false;
  const options = { signal, onDoubt: () => (mayBeWritten = true) };
  try {
    await send(final.write('*'), options).catch((error) =>
      statusOf(error) === 501 ? send(final.write(), options) : Promise.reject(error),
    );
  } catch (error) {
    const isTaken = statusOf(error) === 412;
    if (mayBeWritten && (isTaken || (error as Error).name === 'NoSuchUpload') && (await final.isOurs())) return;
    throw isTaken ? alreadyExists(address) : s3Error(error, address);
  }
}

/** Undefined if that cannot be seen. */
async function hasMark(address: Address, mark: string, signal?: AbortSignal): Promise<boolean | undefined> {
  try {
    const { metadata, size } = await findObject(address, signal);
    return size === 0 ? undefined : metadata[MARK] === mark;
  } catch (error) {
    if (codeOf(error) === 'not-found') return false;
    if (codeOf(error) === 'access-denied' || isArchived(error)) return undefined;
    throw error;
  }
}

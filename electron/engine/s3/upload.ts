import {
  AbortMultipartUploadCommand,
  type CompletedPart,
  CompleteMultipartUploadCommand,
  CreateMultipartUploadCommand,
  PutObjectCommand,
  UploadPartCommand,
} from '@aws-sdk/client-s3';
import { IntrayError } from '../../contract/failure.ts';
import { CHUNK_BYTES, type Chunks } from '../bytes/content.ts';
import { logged } from '../log.ts';
import { awaitedLater } from '../retry.ts';
import { type Address, formatAddress } from './address.ts';
import { s3Client, s3Error, statusOf, throwFor } from './client.ts';

const PART_BYTES = 16 * CHUNK_BYTES;
/** An upload has at most 10,000 parts, so they double in size this often. */
const PARTS_OF_ONE_SIZE = 2000;

export function alreadyExists(address: Address): IntrayError {
  return new IntrayError(
    'exists',
    `${formatAddress(address)} already exists, and an export never overwrites. Choose a new name.`,
  );
}

export async function putObject(address: Address, Body: Buffer): Promise<void> {
  const client = await s3Client();
  await unlessTaken(address, (IfNoneMatch) => client.send(new PutObjectCommand({ ...address, Body, IfNoneMatch })));
}

/** The object appears only when all of it is there. On any failure the parts are given up. */
export async function uploadInParts(address: Address, chunks: Chunks, abortSignal?: AbortSignal): Promise<void> {
  const client = await s3Client();
  const { UploadId } = await client.send(new CreateMultipartUploadCommand(address)).catch(throwFor(address));
  const upload = { ...address, UploadId };
  const Parts: CompletedPart[] = [];
  let sending = Promise.resolve();

  async function sendPart(Body: Buffer): Promise<void> {
    const PartNumber = Parts.length + 1;
    const { ETag } = await client
      .send(new UploadPartCommand({ ...upload, PartNumber, Body }), { abortSignal })
      .catch(throwFor(address));
    Parts.push({ PartNumber, ETag });
  }

  try {
    for await (const part of partsOf(chunks)) {
      await sending;
      sending = awaitedLater(sendPart(part));
    }
    await sending;
    await unlessTaken(address, (IfNoneMatch) =>
      client.send(new CompleteMultipartUploadCommand({ ...upload, MultipartUpload: { Parts }, IfNoneMatch })),
    );
  } catch (error) {
    await sending.catch(() => {});
    await client.send(new AbortMultipartUploadCommand(upload)).catch(logged('aborting an upload failed'));
    throw error;
  }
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

/** Asks the server to refuse a taken key. One that has no conditional writes is left with the caller's earlier look. */
async function unlessTaken(address: Address, write: (ifNoneMatch?: '*') => Promise<unknown>): Promise<void> {
  try {
    await write('*').catch((error) => (statusOf(error) === 501 ? write() : Promise.reject(error)));
  } catch (error) {
    throw statusOf(error) === 412 ? alreadyExists(address) : s3Error(error, address);
  }
}

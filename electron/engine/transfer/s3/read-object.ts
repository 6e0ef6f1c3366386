import type { Readable } from 'node:stream';
import { setTimeout } from 'node:timers/promises';
import { GetObjectCommand, HeadObjectCommand } from '@aws-sdk/client-s3';
import { IntrayError } from '../../../contract/failure.ts';
import { type Chunks, collect, type OpenContent } from '../../bytes/content.ts';
import { type Address, formatAddress } from './address.ts';
import { s3Client } from './client.ts';
import { s3Error, statusOf, throwFor } from './errors.ts';

/** The pauses between tries that bring no byte. Any progress starts them anew. */
const RESUME_PAUSES_MS = [0, 250, 1000, 3000];

/** One version of an object. */
export interface RemoteObject extends Address {
  size: number;
  etag: string | undefined;
}

export async function headObject(
  address: Address,
  abortSignal?: AbortSignal,
): Promise<RemoteObject & { metadata: Record<string, string> }> {
  const client = await s3Client();
  try {
    const head = await client.send(new HeadObjectCommand(address), { abortSignal });
    return { ...address, size: head.ContentLength ?? 0, etag: head.ETag, metadata: head.Metadata ?? {} };
  } catch (error) {
    if (statusOf(error) === undefined) throw s3Error(error, address);
    // The answer to HEAD has no body, so it cannot tell a missing bucket from a missing key. The answer to GET can.
    const { Body } = await client
      .send(new GetObjectCommand({ ...address, Range: 'bytes=0-0' }), { abortSignal })
      .catch(throwFor(address));
    (Body as Readable).destroy();
    throw s3Error(error, address);
  }
}

/** Fetches only what is asked for, and only from this version of the object. */
export function objectContent(object: RemoteObject, signal?: AbortSignal): OpenContent {
  const chunks = (start = 0, end = object.size): Chunks =>
    resumedRange(object, start, Math.min(end, object.size), signal);
  return {
    size: object.size,
    chunks,
    read: (position, length) => collect(chunks(position, position + length)),
    close: async () => {},
  };
}

async function* resumedRange(object: RemoteObject, start: number, end: number, signal?: AbortSignal): Chunks {
  let failures = 0;
  for (let position = start; position < end; ) {
    try {
      for await (const chunk of await fetchRange(object, position, end, signal)) {
        position += chunk.length;
        failures = 0;
        yield chunk;
      }
      if (position < end) throw new Error('the connection closed early');
    } catch (error) {
      signal?.throwIfAborted();
      const pause = RESUME_PAUSES_MS[failures++];
      const isFinal = error instanceof IntrayError || (statusOf(error) ?? 500) < 500;
      if (isFinal || pause === undefined) throw s3Error(error, object);
      await setTimeout(pause, undefined, { signal });
    }
  }
}

async function fetchRange(
  object: RemoteObject,
  start: number,
  end: number,
  abortSignal?: AbortSignal,
): Promise<Chunks> {
  const { Bucket, Key, etag } = object;
  const command = new GetObjectCommand({ Bucket, Key, Range: `bytes=${start}-${end - 1}`, IfMatch: etag });
  const { Body, ContentLength } = await (await s3Client()).send(command, { abortSignal });
  const body = Body as Readable;
  if (ContentLength === undefined || ContentLength === end - start) return body;
  body.destroy();
  throw new IntrayError(
    'refused',
    `${formatAddress(object)}: the server does not serve byte ranges. Download the object, and give the file.`,
  );
}

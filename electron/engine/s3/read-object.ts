import type { Readable } from 'node:stream';
import { setTimeout } from 'node:timers/promises';
import { GetObjectCommand, ListObjectsV2Command } from '@aws-sdk/client-s3';
import { IntrayError } from '../../contract/failure.ts';
import { type Chunks, collect, type OpenContent } from '../bytes/content.ts';
import { logged } from '../log.ts';
import { type Address, formatAddress } from './address.ts';
import { s3Error, statusOf, throwFor } from './client.ts';
import { send } from './send.ts';

/** The pauses between tries that bring no byte. Any progress starts them anew. */
const RESUME_PAUSES_MS = [0, 250, 1000, 3000];

/** Enough to recognise most files, and all of a small one. */
const HEAD_BYTES = 16 * 1024;

/** One version of an object. */
export interface RemoteObject extends Address {
  size: number;
  etag: string | undefined;
  /** Its first bytes, if they are known. */
  head?: Buffer;
}

/** Asks for the first bytes instead of using HEAD, whose answer has no body to tell a missing bucket from a missing key. */
export async function findObject(
  address: Address,
  signal?: AbortSignal,
): Promise<RemoteObject & { metadata: Record<string, string> }> {
  const command = new GetObjectCommand({ ...address, Range: `bytes=0-${HEAD_BYTES - 1}` });
  try {
    const {
      Body,
      ContentRange,
      ContentLength = 0,
      ETag,
      Metadata = {},
    } = await send((client, options) => client.send(command, options), { signal });
    const size = ContentRange ? Number(ContentRange.split('/')[1]) : ContentLength;
    if (ContentLength > HEAD_BYTES) throw noRanges(address, Body as Readable);
    // If the connection drops here, these bytes are fetched again like any others.
    const head = await collect(Body as Readable).catch(logged('reading an object failed'));
    return { ...address, size, etag: ETag, metadata: Metadata, head };
  } catch (error) {
    // No range of an empty object can be served.
    if (statusOf(error) === 416) return { ...address, size: 0, etag: undefined, metadata: {} };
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
  const known = object.head?.subarray(start, end) ?? Buffer.alloc(0);
  if (known.length > 0) yield known;
  let failures = 0;
  for (let position = start + known.length; position < end; ) {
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
      // A request that failed has had its tries already.
      if (error instanceof IntrayError || pause === undefined) throw s3Error(error, object);
      await setTimeout(pause, undefined, { signal });
    }
  }
}

async function fetchRange(object: RemoteObject, start: number, end: number, signal?: AbortSignal): Promise<Chunks> {
  const { Bucket, Key, etag } = object;
  const command = new GetObjectCommand({ Bucket, Key, Range: `bytes=${start}-${end - 1}`, IfMatch: etag });
  const { Body, ContentLength } = await send((client, options) => client.send(command, options), { signal }).catch(
    throwFor(object),
  );
  if (ContentLength !== undefined && ContentLength !== end - start) throw noRanges(object, Body as Readable);
  return Body as Readable;
}

function noRanges(object: Address, unwanted: Readable): IntrayError {
  unwanted.destroy();
  return new IntrayError(
    'refused',
    `${formatAddress(object)}: the server does not serve byte ranges. Download the object, and give the file.`,
  );
}

/** The objects under a prefix, a page at a time, less the empty ones that stand for folders. */
export async function* listObjects(prefix: Address, signal?: AbortSignal): AsyncGenerator<RemoteObject> {
  const { Bucket } = prefix;
  let ContinuationToken: string | undefined;
  do {
    // Keys come percent-encoded, because XML cannot carry every character that a key may hold.
    const command = new ListObjectsV2Command({ Bucket, Prefix: prefix.Key, EncodingType: 'url', ContinuationToken });
    const page = await send((client, options) => client.send(command, options), { signal }).catch(throwFor(prefix));
    for (const { Key: listed = '', Size: size = 0, ETag: etag } of page.Contents ?? []) {
      const Key = page.EncodingType === 'url' ? decodeURIComponent(listed.replaceAll('+', ' ')) : listed;
      if (size > 0 || !Key.endsWith('/')) yield { Bucket, Key, size, etag };
    }
    ContinuationToken = page.IsTruncated ? page.NextContinuationToken : undefined;
  } while (ContinuationToken);
}

import { ListObjectsV2Command } from '@aws-sdk/client-s3';
import type { Address } from './address.ts';
import { s3Client } from './client.ts';
import { throwFor } from './errors.ts';
import type { RemoteObject } from './read-object.ts';

/** The objects under a prefix, a page at a time, less the empty ones that stand for folders. */
export async function* listObjects(prefix: Address, abortSignal?: AbortSignal): AsyncGenerator<RemoteObject> {
  const client = await s3Client();
  const { Bucket } = prefix;
  let ContinuationToken: string | undefined;
  do {
    // Keys come percent-encoded, because XML cannot carry every character that a key may hold.
    const command = new ListObjectsV2Command({ Bucket, Prefix: prefix.Key, EncodingType: 'url', ContinuationToken });
    const page = await client.send(command, { abortSignal }).catch(throwFor(prefix));
    for (const { Key: listed = '', Size: size = 0, ETag: etag } of page.Contents ?? []) {
      const Key = page.EncodingType === 'url' ? decodeURIComponent(listed.replaceAll('+', ' ')) : listed;
      if (size > 0 || !Key.endsWith('/')) yield { Bucket, Key, size, etag };
    }
    ContinuationToken = page.IsTruncated ? page.NextContinuationToken : undefined;
  } while (ContinuationToken);
}

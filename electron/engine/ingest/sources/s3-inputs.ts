import { posix } from 'node:path';
import { IntrayError } from '../../../contract/failure.ts';
import { type Address, formatAddress, isPrefix, parseAddress } from '../../s3/address.ts';
import { findObject, listObjects, objectContent } from '../../s3/read-object.ts';
import { readError } from '../../system-errors.ts';
import { failedInput, type Input, type OpenInput } from './input.ts';

/** The object at an s3:// address, or all under a prefix. What cannot be listed becomes an input that fails. */
export async function* s3Inputs(source: string, signal?: AbortSignal): AsyncGenerator<Input> {
  try {
    const address = parseAddress(source);
    if (!isPrefix(address)) return yield objectInput(address, signal);
    let isEmpty = true;
    for await (const { Bucket, Key } of listObjects(address, signal)) {
      isEmpty = false;
      yield objectInput({ Bucket, Key }, signal);
    }
    if (isEmpty) throw new IntrayError('not-found', `${source} holds no objects. Check the prefix.`);
  } catch (error) {
    yield failedInput(source, readError(error, source));
  }
}

export function objectInput(address: Address, signal?: AbortSignal): Input {
  const source = formatAddress(address);
  return {
    source,
    name: posix.basename(address.Key),
    async open(): Promise<OpenInput> {
      if (address.Key === '') throw new IntrayError('usage', `${source} is a bucket. Give the key of one object.`);
      const object = await findObject(address, signal);
      const content = objectContent(object, signal);
      return { content, wrappedKey: wrappedKeyOf(source, object.metadata), close: content.close };
    },
  };
}

function wrappedKeyOf(source: string, metadata: Record<string, string>): { key: Buffer; iv: Buffer } | undefined {
  if ('x-amz-key-v2' in metadata || 'x-amz-3' in metadata) {
    const message = `${source} was encrypted by the S3 encryption client 2 or later. Download it with that client, and give the file.`;
    throw new IntrayError('refused', message);
  }
  const { 'x-amz-key': key, 'x-amz-iv': iv } = metadata;
  return key && iv ? { key: Buffer.from(key, 'base64'), iv: Buffer.from(iv, 'base64') } : undefined;
}

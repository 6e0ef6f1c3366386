import { codeOf, IntrayError } from '../../contract/failure.ts';
import { decodeSavedText } from '../bytes/unicode.ts';
import { type Address, formatAddress } from './address.ts';
import { findObject, objectContent } from './read-object.ts';

// The S3 encryption client keeps an object's wrapped key and IV, its envelope, either in the object's metadata or as
// JSON in a second object beside it, the instruction file.

export const INSTRUCTION_SUFFIX = '.instruction';
const LARGEST_INSTRUCTION_BYTES = 16 * 1024;
const LATER_CLIENTS = ['x-amz-key-v2', 'x-amz-3'];
/** What the client leaves on an object whose envelope is elsewhere. */
const SIGNS_OF_ENCRYPTION = ['x-amz-unencrypted-content-length', 'x-amz-matdesc', 'x-amz-c'];

export type Envelope = Record<string, unknown>;

export function isEnvelope(fields: Envelope): boolean {
  return ['x-amz-key', ...LATER_CLIENTS].some((name) => name in fields);
}

/** Undefined if the object has no instruction file, or if what has that name is some other file. */
export async function instructionFor({ Bucket, Key }: Address, signal?: AbortSignal): Promise<Envelope | undefined> {
  const address = { Bucket, Key: Key + INSTRUCTION_SUFFIX };
  const object = await findObject(address, signal).catch((error) => {
    // Without the right to list, a missing object is reported as forbidden.
    if (['not-found', 'access-denied'].includes(codeOf(error)) || error.cause?.name === 'KeyTooLongError') return;
    throw error;
  });
  if (!object || object.size > LARGEST_INSTRUCTION_BYTES) return undefined;
  const text = decodeSavedText(await objectContent(object, signal).read(0, object.size));
  const fields = parsed(text);
  if (isEnvelope(fields)) return fields;
  if (!('x-amz-crypto-instr-file' in object.metadata) && !text.includes('"x-amz-')) return undefined;
  throw new IntrayError('damaged', `${formatAddress(address)} is damaged, so ${Key} cannot be opened. Restore it.`);
}

/** Undefined for an object that the client did not write. */
export function wrappedKeyIn(envelope: Envelope, source: string): { key: Buffer; iv: Buffer } | undefined {
  if (LATER_CLIENTS.some((name) => name in envelope)) {
    const message = `${source} was encrypted by the S3 encryption client 2 or later. Download it with that client, and give the file.`;
    throw new IntrayError('refused', message);
  }
  const { 'x-amz-key': key, 'x-amz-iv': iv } = envelope;
  if (typeof key === 'string' && typeof iv === 'string') {
    return { key: Buffer.from(key, 'base64'), iv: Buffer.from(iv, 'base64') };
  }
  if (!isEnvelope(envelope) && !SIGNS_OF_ENCRYPTION.some((name) => name in envelope)) return undefined;
  const message = `${source} was written by the S3 encryption client, but its data key and IV were not found. Check that ${source}${INSTRUCTION_SUFFIX} is there and may be read.`;
  throw new IntrayError('bad-key', message);
}

function parsed(text: string): Envelope {
  try {
    return Object(JSON.parse(text));
  } catch {
    return {};
  }
}

import { IntrayError } from '../../../contract/failure.ts';
import type { Progress } from '../../../contract/operations.ts';
import type { Content } from '../../bytes/content.ts';
import type { WriteOptions } from '../../bytes/write-chunks.ts';
import { isBlob, isPlain, plainName } from '../../crypto/blob-signs.ts';
import type { Secret } from '../../crypto/secret.ts';
import { recognise } from '../../formats/recognise.ts';
import type { Scratch } from '../../storage/library.ts';
import { readError } from '../../system-errors.ts';
import type { Input, OpenInput, SmallFile } from './input.ts';
import { type SpooledBytes, Spooler, withContent } from './spooled-bytes.ts';

/** An input's bytes, read in full and decrypted if need be. */
export interface Arrival {
  name: string;
  /** What its source says it is. */
  mediaType?: string;
  spooled: SpooledBytes;
  /** Why the key may be wrong, if it was decrypted and nothing proves it right. */
  doubt?: string;
}

export interface ReceiveOptions {
  /** Decrypts every input that is not evidently plain. */
  secret?: Secret;
  /** What the stored bytes must hash to, in lower-case hex. */
  sha256?: string;
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

type Blob = { label: string; name: string; content: Content; wrappedKey?: { key: Buffer; iv: Buffer } };

export async function receive(input: Input, scratch: Scratch, options: ReceiveOptions): Promise<Arrival | SmallFile> {
  if (input.smallFile && !options.secret && !options.sha256) return input.smallFile;
  const opened = await input.open();
  try {
    const arrival = await read(input, opened, new Spooler(scratch.spillFolder), options);
    await opened.confirmUnchanged?.();
    return arrival;
  } catch (error) {
    throw (error as NodeJS.ErrnoException).syscall === 'read' ? readError(error, input.source) : error;
  } finally {
    await opened.close();
  }
}

export async function decrypt(blob: Blob, secret: Secret, spooler: Spooler, options: ReceiveOptions): Promise<Arrival> {
  const { openBlob } = await import('../../crypto/open-blob.ts');
  const plaintext = await openBlob(blob, secret, options);
  const spooled = await spooler.spoolContent(plaintext, writeOptions(blob.label, plaintext.size, options));
  checkHash(blob.label, spooled, options.sha256);
  return { name: plainName(blob.name), spooled, doubt: options.sha256 ? undefined : plaintext.doubt };
}

async function read(input: Input, opened: OpenInput, spooler: Spooler, options: ReceiveOptions): Promise<Arrival> {
  const { name } = input;
  const label = input.source === '-' ? name : input.source;
  const { secret } = options;
  let spooled: SpooledBytes;

  if ('content' in opened) {
    const blob = { label, name, content: opened.content, wrappedKey: opened.wrappedKey };
    if (secret && (await needsKey(blob))) return decrypt(blob, secret, spooler, options);
    if (blob.wrappedKey) {
      // Stored locked it could never be opened, since its data key is not in its bytes.
      const message = `${label} was written by the S3 encryption client. Give its master key with --key-file.`;
      throw new IntrayError('bad-key', message);
    }
    spooled = await spooler.spoolContent(blob.content, writeOptions(label, blob.content.size, options));
  } else {
    // A key is tested on the last block, so a stream is taken in whole before it is decrypted.
    spooled = await spooler.spool(opened.chunks, writeOptions(label, opened.size, options));
    const decrypted = await withContent(spooled, async (content) => {
      const blob = { label, name, content };
      return secret && (await needsKey(blob)) && decrypt(blob, secret, spooler, options);
    });
    if (decrypted) return decrypted;
  }
  checkHash(label, spooled, options.sha256);
  return { name, spooled };
}

async function needsKey({ name, content, wrappedKey }: Blob): Promise<boolean> {
  if (wrappedKey) return true;
  const format = await recognise(content, { name: '' });
  if (!isPlain(format) || (await isBlob(name, content, format))) return true;
  return (await import('../../crypto/base64-content.ts')).isBase64Ciphertext(content);
}

function checkHash(label: string, { sha256 }: SpooledBytes, expected: string | undefined): void {
  if (expected === undefined || expected === sha256) return;
  const message = `${label} gives the SHA-256 ${sha256}, not ${expected}, so it was not stored. Check the hash, the file and any key or IV.`;
  throw new IntrayError('hash-mismatch', message);
}

function writeOptions(source: string, total: number | null, { signal, onProgress }: ReceiveOptions): WriteOptions {
  return { signal, onBytes: (done) => onProgress?.({ source, unit: 'bytes', done, total }) };
}

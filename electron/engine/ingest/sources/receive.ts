import { IntrayError } from '../../../contract/failure.ts';
import type { Progress } from '../../../contract/progress.ts';
import { advice } from '../../advice.ts';
import type { Content } from '../../bytes/content.ts';
import type { WriteOptions } from '../../bytes/write-chunks.ts';
import { isBlob, isPlain, plainName } from '../../crypto/blob-signs.ts';
import { protectionOf } from '../../crypto/documents/signs.ts';
import { OTHER_CIPHER_HEAD_BYTES, otherCipherOf } from '../../crypto/other-ciphers.ts';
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
  /** For a loose file that is to lie on disk under another name than its own. */
  fileName?: string;
  warnings?: string[];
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

/** Whether a `SmallFile` can go straight to the thread that unpacks it. */
export function isReadAsItIs({ secret, sha256 }: ReceiveOptions): boolean {
  return !secret && !sha256;
}

export async function receive(input: Input, scratch: Scratch, options: ReceiveOptions): Promise<Arrival | SmallFile> {
  if (input.smallFile && isReadAsItIs(options)) return input.smallFile;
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
    if (secret && (await needsKey(blob, secret))) return decrypt(blob, secret, spooler, options);
    if (blob.wrappedKey) {
      // Stored locked it could never be opened, since its data key is not in its bytes.
      const next = advice({
        window: 'Ask your admin to add it with its master key.',
        commandLine: 'Give its master key with --key-file.',
      });
      throw new IntrayError('bad-key', `${label} was written by the S3 encryption client. ${next}`);
    }
    spooled = await spooler.spoolContent(blob.content, writeOptions(label, blob.content.size, options));
  } else {
    // A key is tested on the last block, so a stream is taken in whole before it is decrypted.
    spooled = await spooler.spool(opened.chunks, writeOptions(label, opened.size, options));
    const decrypted = await withContent(spooled, async (content) => {
      const blob = { label, name, content };
      return secret && (await needsKey(blob, secret)) && decrypt(blob, secret, spooler, options);
    });
    if (decrypted) return decrypted;
  }
  checkHash(label, spooled, options.sha256);
  return { name, spooled };
}

async function needsKey(blob: Blob, secret: Secret): Promise<boolean> {
  const { name, content, wrappedKey } = blob;
  if (wrappedKey) return true;
  const head = await content.read(0, OTHER_CIPHER_HEAD_BYTES);
  if (otherCipherOf(head)) return false;
  const format = await recognise(content, { name: '' });
  if (await protectionOf(content, format)) return false;
  if (!isPlain(format) || (await isBlob(name, content, format))) return true;
  const { isBase64Ciphertext, isHex } = await import('../../crypto/encoded-content.ts');
  if (!isHex(head)) return isBase64Ciphertext(content);
  // A list of hashes is whole blocks in hex too, so only what comes out can tell.
  const { openBlob } = await import('../../crypto/open-blob.ts');
  const plaintext = await openBlob(blob, secret).catch(() => undefined);
  return plaintext !== undefined && isPlain(await recognise(plaintext, { name: '' }));
}

export function checkHash(label: string, { sha256 }: SpooledBytes, expected: string | undefined): void {
  if (expected === undefined || expected === sha256) return;
  const message = `${label} gives the SHA-256 ${sha256}, not ${expected}, so it was not stored. Check the hash, the file and any key or IV.`;
  throw new IntrayError('hash-mismatch', message);
}

function writeOptions(source: string, total: number | null, { signal, onProgress }: ReceiveOptions): WriteOptions {
  return { signal, expectedSize: total, onBytes: (done) => onProgress?.({ source, unit: 'bytes', done, total }) };
}

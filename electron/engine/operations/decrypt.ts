import { lstat } from 'node:fs/promises';
import { IntrayError } from '../../contract/failure.ts';
import type { DecryptRequest } from '../../contract/operations.ts';
import { bufferContent } from '../bytes/content.ts';
import type { Digest } from '../bytes/write-chunks.ts';
import { openDocument } from '../crypto/documents/open-document.ts';
import { protectionOf } from '../crypto/documents/signs.ts';
import { type EncryptedBlob, type OpenOptions, openBlob, type Plaintext } from '../crypto/open-blob.ts';
import { readSecret, type Secret } from '../crypto/secret.ts';
import { recognise } from '../formats/recognise.ts';
import { fileInput } from '../ingest/sources/file-inputs.ts';
import { isS3Address, parseAddress } from '../s3/address.ts';
import { explainOutputError, outputTaken, writeNewFile } from '../storage/new-file.ts';
import { readError } from '../system-errors.ts';
import type { Context, Handlers } from './context.ts';

export const handlers = { decrypt } satisfies Partial<Handlers>;

/** Writes `output` whole or not at all, and never over anything. */
async function decrypt(
  { source, output, secret: given, range, sha256 }: DecryptRequest,
  { signal, onProgress, report }: Context,
): Promise<Digest & { doubt?: string }> {
  const secret = await readSecret(given);
  report({ type: 'started', source });
  const input = isS3Address(source)
    ? (await import('../ingest/sources/s3-inputs.ts')).objectInput(parseAddress(source), signal)
    : fileInput(source);
  // This only fails early. The move at the end is what never overwrites.
  if (await lstat(output).catch(() => undefined)) throw outputTaken(output);

  const opened = await input.open();
  try {
    if (!('content' in opened)) throw new IntrayError('refused', `${source} is a stream. Save it to a file first.`);
    const plaintext = await plaintextOf({ ...opened, label: source, name: input.name }, secret, { sha256, signal });
    const [start, end] = range ? boundsOf(range, plaintext.size, source) : [0, plaintext.size];
    const onBytes = (done: number): void => onProgress?.({ source, unit: 'bytes', done, total: end - start });
    const digest = await writeNewFile(
      output,
      plaintext.chunks(start, end),
      { signal, onBytes, expectedSize: end - start },
      async (written) => {
        await opened.confirmUnchanged?.();
        if (sha256 === undefined || sha256 === written.sha256) return;
        throw new IntrayError(
          'hash-mismatch',
          `${source} decrypts to the SHA-256 ${written.sha256}, not ${sha256}, so nothing was written. Check the hash, the key and the IV.`,
        );
      },
    );
    return { ...digest, doubt: sha256 ? undefined : plaintext.doubt };
  } catch (error) {
    throw (error as NodeJS.ErrnoException).syscall === 'read'
      ? readError(error, source)
      : explainOutputError(error, output);
  } finally {
    await opened.close();
  }
}

async function plaintextOf(blob: EncryptedBlob, secret: Secret, options: OpenOptions): Promise<Plaintext> {
  const { label, content } = blob;
  const protection = await protectionOf(content, await recognise(content, { name: '' }));
  if (!protection) return openBlob(blob, secret, options);
  const { bytes, warnings } = await openDocument({ label, content, protection }, [secret], options.signal);
  return { ...bufferContent(bytes), verified: warnings.length === 0, doubt: warnings.join(' ') || undefined };
}

function boundsOf({ first, last }: { first: number; last: number }, size: number, source: string): [number, number] {
  if (first < size) return [first, Math.min(last + 1, size)];
  throw new IntrayError('refused', `${source} decrypts to ${size} bytes, so it has no byte ${first}. Count from 0.`);
}

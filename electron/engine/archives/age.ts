import { createReadStream } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { Decrypter, Encrypter } from 'age-encryption';
import { IntrayError, messageOf } from '../../contract/failure.ts';
import { MAX_KEY_FILE_BYTES } from '../../contract/secret.ts';
import type { Chunks } from '../bytes/content.ts';
import { decodeSavedText } from '../bytes/unicode.ts';
import { isDiskFault, readError } from '../system-errors.ts';

const SECRET_KEY = /AGE-SECRET-KEY-[0-9A-Z-]+/gi;

export type Cipher = (chunks: Chunks) => Chunks;

export function encryptionTo(recipients: string[]): Cipher {
  const encrypter = new Encrypter();
  for (const recipient of recipients) {
    try {
      encrypter.addRecipient(recipient.trim());
    } catch {
      // Not repeated, since it may be the secret key.
      throw new IntrayError(
        'usage',
        'A recipient is not an age public key. Give the whole key that starts with age1, as "age-keygen -y" prints it.',
      );
    }
  }
  return (chunks) => through(chunks, (stream) => encrypter.encrypt(stream));
}

/** `label` names what will be decrypted. */
export async function decryptionWith(identityFile: string, label: string): Promise<Cipher> {
  const decrypter = await readIdentities(identityFile);
  return async function* (chunks) {
    try {
      yield* through(chunks, (stream) => decrypter.decrypt(stream));
    } catch (error) {
      if (error instanceof IntrayError || isDiskFault(error)) throw readError(error, label);
      if (messageOf(error).startsWith('no identity matched')) {
        const message = `${label} is not encrypted to a key in ${identityFile}. Give another identity file.`;
        throw new IntrayError('wrong-key', message);
      }
      throw new IntrayError('damaged', `${label} is damaged or cut short (${messageOf(error)}). Copy it again.`);
    }
  };
}

async function readIdentities(path: string): Promise<Decrypter> {
  if (path.match(SECRET_KEY)) {
    throw new IntrayError('usage', 'The key itself was given as the identity file. Save it to a file, and give that.');
  }
  const saved = await buffer(createReadStream(path, { end: MAX_KEY_FILE_BYTES })).catch((error) => {
    throw readError(error, path);
  });
  const text = decodeSavedText(saved);
  const refuse = (reason: string): IntrayError => new IntrayError('bad-key', `${path} ${reason}`);
  if (/^(age-encryption\.org|-+BEGIN AGE)/.test(text)) {
    throw refuse('is itself encrypted. Decrypt it with "age -d", and give the result.');
  }
  const keys = text.replace(/^[ \t]*#.*/gm, '').match(SECRET_KEY);
  if (!keys) throw refuse('holds no line that starts with AGE-SECRET-KEY. Give the file that age-keygen wrote.');

  const decrypter = new Decrypter();
  try {
    for (const key of keys) decrypter.addIdentity(key.toUpperCase());
  } catch {
    throw refuse('holds a key that is mistyped or cut short. Give the file that age-keygen wrote.');
  }
  return decrypter;
}

async function* through(
  chunks: Chunks,
  transform: (stream: ReadableStream<Uint8Array>) => Promise<ReadableStream<Uint8Array>>,
): Chunks {
  const source = chunks[Symbol.asyncIterator]();
  const input = new ReadableStream<Uint8Array>({
    async pull(controller) {
      const { done, value } = await source.next();
      if (done) controller.close();
      else controller.enqueue(Buffer.from(value)); // The stream keeps what is only lent.
    },
  });
  try {
    const output = (await transform(input)).getReader();
    for (let next = await output.read(); !next.done; next = await output.read()) {
      yield Buffer.from(next.value.buffer, next.value.byteOffset, next.value.length);
    }
  } finally {
    await source.return?.();
  }
}

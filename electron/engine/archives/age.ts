import { hkdfSync } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { chacha20poly1305 } from '@noble/ciphers/chacha.js';
import { Decrypter, Encrypter } from 'age-encryption';
import { IntrayError, messageOf } from '../../contract/failure.ts';
import { MAX_KEY_FILE_BYTES } from '../../contract/secret.ts';
import { CHUNK_BYTES, type Chunks, type Content } from '../bytes/content.ts';
import { decodeSavedText } from '../bytes/unicode.ts';
import { readError } from '../system-errors.ts';

const SECRET_KEY = /AGE-SECRET-KEY-[0-9A-Z-]+/gi;

// After the header come a nonce and the payload, in blocks that are sealed one by one (age-encryption.org/v1).
const HEADER_END = /\n--- [^\n]*\n/;
const NONCE_BYTES = 16;
const BLOCK_BYTES = 64 * 1024;
const TAG_BYTES = 16;
const SEALED_BYTES = BLOCK_BYTES + TAG_BYTES;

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

/**
 * The plaintext, decrypted where it is read. A ZIP is read from its end, and the library's own decrypter only goes
 * front to back, so that would need a plaintext copy on disk. `label` names the file in errors.
 */
export async function decryptedContent(encrypted: Content, identityFile: string, label: string): Promise<Content> {
  const decrypter = await readIdentities(identityFile);
  const damaged = (cause: string): IntrayError =>
    new IntrayError('damaged', `${label} is damaged or cut short (${cause}). Copy it again.`);

  const head = await encrypted.read(0, CHUNK_BYTES);
  const end = HEADER_END.exec(head.toString('latin1'));
  if (!end) throw damaged('its header has no end');
  const headerBytes = end.index + end[0].length;
  const fileKey = await decrypter.decryptHeader(head.subarray(0, headerBytes)).catch((error) => {
    if (!messageOf(error).startsWith('no identity matched')) throw damaged(messageOf(error));
    const message = `${label} is not encrypted to a key in ${identityFile}. Give another identity file.`;
    throw new IntrayError('wrong-key', message);
  });
  const payloadStart = headerBytes + NONCE_BYTES;
  const key = new Uint8Array(hkdfSync('sha256', fileKey, head.subarray(headerBytes, payloadStart), 'payload', 32));
  const blocks = Math.max(1, Math.ceil((encrypted.size - payloadStart) / SEALED_BYTES));
  const size = encrypted.size - payloadStart - blocks * TAG_BYTES;

  async function decryptBlocks(first: number, count: number): Promise<Buffer> {
    const sealed = await encrypted.read(payloadStart + first * SEALED_BYTES, count * SEALED_BYTES);
    const plain = Buffer.allocUnsafeSlow(Math.max(0, sealed.length - count * TAG_BYTES));
    for (let index = 0; index < count; index += 1) {
      const nonce = Buffer.alloc(12);
      nonce.writeUIntBE(first + index, 5, 6);
      nonce.writeUInt8(Number(first + index === blocks - 1), 11);
      const block = sealed.subarray(index * SEALED_BYTES, (index + 1) * SEALED_BYTES);
      try {
        chacha20poly1305(key, nonce).decrypt(block, plain.subarray(index * BLOCK_BYTES, (index + 1) * BLOCK_BYTES));
      } catch {
        throw damaged(`block ${first + index + 1} of ${blocks} fails its check`);
      }
    }
    return plain;
  }

  async function read(position: number, length: number): Promise<Buffer> {
    const stop = Math.min(position + length, size);
    if (stop <= position) return Buffer.alloc(0);
    const first = Math.floor(position / BLOCK_BYTES);
    const plain = await decryptBlocks(first, Math.ceil(stop / BLOCK_BYTES) - first);
    return plain.subarray(position - first * BLOCK_BYTES, stop - first * BLOCK_BYTES);
  }

  // The last block is marked as such, so this proves the size.
  await decryptBlocks(blocks - 1, 1);
  return {
    size,
    read,
    async *chunks(start = 0, stop = size) {
      for (let position = start; position < Math.min(stop, size); position += CHUNK_BYTES) {
        yield await read(position, Math.min(CHUNK_BYTES, stop - position));
      }
    },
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

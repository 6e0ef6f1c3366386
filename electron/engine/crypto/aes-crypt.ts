// The stream formats 0 to 3 of AES Crypt. HMACs prove the password, and then every byte.

import { createHash, createHmac, pbkdf2 } from 'node:crypto';
import { promisify } from 'node:util';
import { IntrayError } from '../../contract/failure.ts';
import { type Chunks, type Content, collect } from '../bytes/content.ts';
import { sliceContent } from '../formats/sliding-window.ts';
import { BLOCK_BYTES, cbcContent, decryptBlocks, paddingLength } from './cbc.ts';
import type { PasswordSecret } from './secret.ts';

const MAC_BYTES = 32;
const SESSION_BYTES = 48;
const MOST_ITERATIONS = 5_000_000;
const MOST_EXTENSIONS = 100;
const EARLY_ROUNDS = 8192;

interface Layout {
  version: number;
  iterations: number;
  /** Also the salt. */
  iv: Buffer;
  /** The file's own IV and key, encrypted. Empty in format 0, which uses the password's key for everything. */
  session: Buffer;
  sessionMac: Buffer;
  ciphertext: Content;
  /** Before format 3 there is no padding, only this count of the bytes in the last block. */
  lastBlockBytes: number;
  mac: Buffer;
}

/** Reading all of the result checks the HMAC, and fails at the end if that is wrong. A range is not checked. */
export async function openAesCrypt(label: string, source: Content, secret: PasswordSecret): Promise<Content> {
  const damaged = (fault: string): IntrayError =>
    new IntrayError('damaged', `${label} is an AES Crypt file, but ${fault}. Get a new copy of it.`);
  const layout = await readLayout(source);
  if (!layout) throw damaged('it is cut short or damaged');
  const cipher = await cipherFor(layout, secret);
  if (!cipher) throw new IntrayError('wrong-key', `${label} does not open with this password. Check the password.`);

  const { ciphertext } = layout;
  const recipe = { ...cipher, offset: 0 };
  const padded = cbcContent(ciphertext, recipe, ciphertext.size);
  const size =
    ciphertext.size -
    (layout.version < 3
      ? (BLOCK_BYTES - layout.lastBlockBytes) % BLOCK_BYTES
      : paddingLength(await padded.read(ciphertext.size - BLOCK_BYTES, BLOCK_BYTES)));
  if (size < 0) throw damaged('it is cut short or damaged');

  async function* chunks(start = 0, end = size): Chunks {
    if (start > 0 || end < size) return yield* padded.chunks(start, Math.min(end, size));
    const mac = createHmac('sha256', recipe.key);
    let hashed = 0;
    async function* hashedChunks(from?: number, to?: number): Chunks {
      for await (const chunk of ciphertext.chunks(from, to)) {
        mac.update(chunk);
        hashed += chunk.length;
        yield chunk;
      }
    }
    yield* cbcContent({ ...ciphertext, chunks: hashedChunks }, recipe, size).chunks();
    mac.update(await ciphertext.read(hashed, BLOCK_BYTES));
    if (!layout?.mac.equals(mac.digest())) throw damaged('it fails its own check, so it was changed or cut short');
  }
  return { size, chunks, read: (position, length) => collect(chunks(position, position + length)) };
}

async function readLayout(source: Content): Promise<Layout | undefined> {
  let position = 3;
  /** Filled with zeros past the end, which the size of the ciphertext then shows. */
  async function take(length: number): Promise<Buffer> {
    position += length;
    return Buffer.concat([await source.read(position - length, length)], length);
  }

  const [version = 0, flags = 0] = await take(2);
  for (let count = 0; version >= 2 && count < MOST_EXTENSIONS; count++) {
    const length = (await take(2)).readUInt16BE();
    if (length === 0) break;
    position += length;
  }
  const iterations = version === 3 ? (await take(4)).readUInt32BE() : EARLY_ROUNDS;
  const iv = await take(BLOCK_BYTES);
  const session = await take(version === 0 ? 0 : SESSION_BYTES);
  const sessionMac = await take(version === 0 ? 0 : MAC_BYTES);

  const hasCountAtEnd = version === 1 || version === 2;
  const ciphertext = sliceContent(source, position, source.size - MAC_BYTES - Number(hasCountAtEnd));
  const isWhole = ciphertext.size >= (version === 3 ? BLOCK_BYTES : 0) && ciphertext.size % BLOCK_BYTES === 0;
  if (!isWhole || iterations === 0 || iterations > MOST_ITERATIONS) return undefined;
  position += ciphertext.size;
  const lastBlockBytes = (hasCountAtEnd ? (await take(1)).readUInt8() : flags) % BLOCK_BYTES;
  return { version, iterations, iv, session, sessionMac, ciphertext, lastBlockBytes, mac: await take(MAC_BYTES) };
}

async function cipherFor(layout: Layout, secret: PasswordSecret): Promise<{ key: Buffer; iv: Buffer } | undefined> {
  const { version, iv, session } = layout;
  for (const password of secret.texts) {
    const key = await deriveKey(password, layout);
    const mac = createHmac('sha256', key);
    if (version === 0) {
      for await (const chunk of layout.ciphertext.chunks()) mac.update(chunk);
      if (mac.digest().equals(layout.mac)) return { key, iv };
      continue;
    }
    mac.update(session).update(Buffer.from(version === 3 ? [version] : []));
    if (!mac.digest().equals(layout.sessionMac)) continue;
    const plain = decryptBlocks(key, iv, session);
    return { iv: plain.subarray(0, BLOCK_BYTES), key: plain.subarray(BLOCK_BYTES) };
  }
  return undefined;
}

async function deriveKey(password: string, { version, iterations, iv }: Layout): Promise<Buffer> {
  if (version === 3) return promisify(pbkdf2)(password, iv, iterations, 32, 'sha512');
  const wide = Buffer.from(password, 'utf16le');
  let key = Buffer.concat([iv], 32);
  for (let round = 0; round < iterations; round++) key = createHash('sha256').update(key).update(wide).digest();
  return key;
}

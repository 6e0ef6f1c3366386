import { execFileSync } from 'node:child_process';
import { constants, createCipheriv, createHash, type KeyObject, publicEncrypt, randomBytes } from 'node:crypto';
import { appendFileSync, truncateSync, writeFileSync } from 'node:fs';
import { bufferContent } from '../../electron/engine/bytes/content.ts';

export const MIB = 1024 * 1024;
export const PASSWORD = 'correct horse';

/** Bytes that look random, and are the same for the same seed. */
export function noise(size: number, seed: string | number = 0) {
  const key = createHash('sha256').update(String(seed)).digest();
  return createCipheriv('aes-256-ctr', key, Buffer.alloc(16)).update(Buffer.alloc(size));
}

export const KEY = noise(32, 'key');
export const IV = noise(16, 'iv');

export function opensslEnc(plain: Buffer, args: string[]) {
  return execFileSync('openssl', ['enc', ...args], { input: plain, maxBuffer: 200 * MIB, stdio: 'pipe' });
}

export function bareBlob(plain: Buffer, key = KEY, iv = IV, flags: string[] = []) {
  return opensslEnc(plain, [
    `-aes-${key.length * 8}-cbc`,
    '-K',
    key.toString('hex'),
    '-iv',
    iv.toString('hex'),
    ...flags,
  ]);
}

export function ivFirstBlob(plain: Buffer, key = KEY) {
  return Buffer.concat([IV, bareBlob(plain, key)]);
}

/** The salt is fixed, since a random one would now and then let a second derivation fit. */
export function saltedBlob(plain: Buffer, flags = ['-aes-256-cbc'], { pass = `pass:${PASSWORD}`, seed = 0 } = {}) {
  const salt = noise(8, seed);
  const output = opensslEnc(plain, [...flags, '-pass', pass, '-S', salt.toString('hex')]);
  const header = Buffer.concat([Buffer.from('Salted__'), salt]);
  // OpenSSL 3 leaves the header out when it is given the salt.
  return output.subarray(0, 16).equals(header) ? output : Buffer.concat([header, output]);
}

export function sealField(plain: string | Buffer, key = KEY) {
  const iv = randomBytes(12);
  const cipher = createCipheriv('aes-256-gcm', key, iv);
  return Buffer.concat([iv, cipher.update(plain), cipher.final(), cipher.getAuthTag()]).toString('base64');
}

export function envelope(
  publicKey: KeyObject,
  fields: Record<string, string | Buffer>,
  { oaepHash = 'sha256', key = KEY } = {},
) {
  const wrapped = publicEncrypt({ key: publicKey, oaepHash, padding: constants.RSA_PKCS1_OAEP_PADDING }, key);
  const sealed = Object.entries(fields).map(([name, value]) => [`encrypted_${name}`, sealField(value, key)]);
  return { encrypted_symmetric_key: wrapped.toString('base64'), ...Object.fromEntries(sealed) };
}

/** Content that counts the bytes asked of it, and lends them in chunks of the given sizes, from one reused buffer. */
export function meteredContent(bytes: Buffer, chunkSizes = [MIB]) {
  const content = {
    size: bytes.length,
    bytesRead: 0,
    async read(position: number, length: number) {
      const result = await bufferContent(bytes).read(position, length);
      content.bytesRead += result.length;
      return result;
    },
    async *chunks(start = 0, end = bytes.length) {
      const lent = Buffer.alloc(Math.max(...chunkSizes));
      const stop = Math.min(end, bytes.length);
      for (let position = start, turn = 0; position < stop; turn++) {
        const length = bytes.copy(lent, 0, position, Math.min(stop, position + chunkSizes[turn % chunkSizes.length]));
        position += length;
        content.bytesRead += length;
        yield lent.subarray(0, length);
      }
    },
  };
  return content;
}

/** The ways in which editors and shells save one piece of text. */
export function savedForms(text: string): [string, Buffer][] {
  return [
    ['plain', Buffer.from(text)],
    ['with LF', Buffer.from(`${text}\n`)],
    ['with CRLF', Buffer.from(`${text}\r\n`)],
    ['with a BOM', Buffer.from(`\ufeff${text}\r\n`)],
    ['as UTF-16LE', Buffer.from(`\ufeff${text}\r\n`, 'utf16le')],
    ['as UTF-16BE', Buffer.from(`\ufeff${text}\n`, 'utf16le').swap16()],
    ['as UTF-16LE without a BOM', Buffer.from(text, 'utf16le')],
  ];
}

/** A blob of any size that takes no room: a hole, and two last blocks that make its padding valid under KEY. */
export function writeSparseBlob(path: string, size: number) {
  writeFileSync(path, '');
  truncateSync(path, size - 32);
  appendFileSync(path, ivFirstBlob(Buffer.alloc(0)));
}

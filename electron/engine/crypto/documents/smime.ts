// Enveloped data of CMS (RFC 5652), and its authenticated form (RFC 5083), for recipients with RSA keys.

import type { CipherGCMTypes, Decipher, KeyObject } from 'node:crypto';
import { constants, createDecipheriv, privateDecrypt } from 'node:crypto';
import { binaryPkcs7 } from '../../formats/smime/pkcs7.ts';
import { BerElement } from './ber.ts';
import { DAMAGED, type Outcome, UNKNOWN_CIPHER } from './outcome.ts';

const [OCTET_STRING, SEQUENCE, SET, FIRST_OPTION, SECOND_OPTION] = [0x04, 0x30, 0x31, 0xa0, 0xa1];
const RSA_OAEP = '2a864886f70d010107';
const SHORTEST_RSA_PADDING = 10;

/** By object identifier. RC2 takes keys of any length. */
const CIPHERS: Record<string, { name: string; keyBytes?: number }> = {
  '608648016503040102': { name: 'aes-128-cbc', keyBytes: 16 },
  '608648016503040116': { name: 'aes-192-cbc', keyBytes: 24 },
  '60864801650304012a': { name: 'aes-256-cbc', keyBytes: 32 },
  '608648016503040106': { name: 'aes-128-gcm', keyBytes: 16 },
  '60864801650304011a': { name: 'aes-192-gcm', keyBytes: 24 },
  '60864801650304012e': { name: 'aes-256-gcm', keyBytes: 32 },
  '2a864886f70d0307': { name: 'des-ede3-cbc', keyBytes: 24 },
  '2a864886f70d0302': { name: 'rc2' },
};
const HASHES: Record<string, string> = {
  '608648016503040201': 'sha256',
  '608648016503040202': 'sha384',
  '608648016503040203': 'sha512',
  '608648016503040204': 'sha224',
};
/** RC2's parameters give the key's strength in bits by a code. */
const RC2_BITS: Record<number, number> = { 160: 40, 120: 64, 58: 128 };

/** Each key is tried on each recipient, so that no certificate is needed. */
export async function decryptEnveloped(saved: Buffer, keys: KeyObject[]): Promise<Outcome> {
  try {
    const envelope = new BerElement(binaryPkcs7(saved)).at(1, 0);
    const sealed = envelope.find(SEQUENCE);
    const cipher = CIPHERS[sealed?.at(1, 0).hex ?? ''];
    // Recipients of other kinds have other tags.
    const recipients = envelope.find(SET)?.children.filter(({ tag }) => tag === SEQUENCE) ?? [];
    if (!sealed || !cipher || recipients.length === 0) return UNKNOWN_CIPHER;

    const contentKey = recipients
      .flatMap((recipient) => keys.map((key) => unwrapKey(recipient, key)))
      .find((key) => key && (cipher.keyBytes ? key.length === cipher.keyBytes : [5, 8, 16].includes(key.length)));
    if (!contentKey) return { outcome: 'wrong-key' };
    const bytes =
      cipher.name === 'rc2' ? await decryptRc2(sealed, contentKey) : decrypt(envelope, sealed, cipher.name, contentKey);
    return bytes ? { outcome: 'opened', bytes } : DAMAGED;
  } catch (error) {
    if (error instanceof RangeError) return DAMAGED;
    throw error;
  }
}

function unwrapKey(recipient: BerElement, key: KeyObject): Buffer | undefined {
  const [algorithm, wrapped] = [recipient.at(2), recipient.at(3).bytes];
  const hash = algorithm.find(SEQUENCE)?.find(FIRST_OPTION)?.at(0, 0).hex ?? '';
  try {
    if (algorithm.at(0).hex === RSA_OAEP) {
      return privateDecrypt({ key, padding: constants.RSA_PKCS1_OAEP_PADDING, oaepHash: HASHES[hash] }, wrapped);
    }
    // Node refuses to take off PKCS#1 v1.5 padding, whose timing a server could leak to a sender. Nothing answers here.
    const padded = privateDecrypt({ key, padding: constants.RSA_NO_PADDING }, wrapped);
    const end = padded.indexOf(0, 2);
    return padded.readUInt16BE() === 2 && end >= SHORTEST_RSA_PADDING ? padded.subarray(end + 1) : undefined;
  } catch {
    return undefined; // It is another recipient's.
  }
}

function decrypt(envelope: BerElement, sealed: BerElement, cipher: string, key: Buffer): Buffer | undefined {
  const [parameters, ciphertext] = [sealed.at(1, 1), sealed.at(2).bytes];
  try {
    if (!cipher.endsWith('gcm')) return finish(createDecipheriv(cipher, key, parameters.bytes), ciphertext);
    const tag = envelope.find(OCTET_STRING)?.bytes ?? Buffer.alloc(0);
    const nonce = parameters.at(0).bytes;
    const decipher = createDecipheriv(cipher as CipherGCMTypes, key, nonce, { authTagLength: tag.length });
    // Attributes are authenticated under the tag of a set.
    const attributes = envelope.find(SECOND_OPTION)?.encoded;
    if (attributes) decipher.setAAD(Buffer.concat([Buffer.from([SET]), attributes.subarray(1)]));
    return finish(decipher.setAuthTag(tag), ciphertext);
  } catch {
    return undefined; // Its padding or its tag is wrong.
  }
}

function finish(decipher: Decipher, ciphertext: Buffer): Buffer {
  return Buffer.concat([decipher.update(ciphertext), decipher.final()]);
}

async function decryptRc2(sealed: BerElement, key: Buffer): Promise<Buffer | undefined> {
  const { rc2, util } = (await import('node-forge')).default;
  const asForge = ({ bytes }: { bytes: Buffer }) => util.createBuffer(bytes.toString('latin1'));
  const bits = RC2_BITS[sealed.at(1, 1, 0).bytes.at(-1) ?? 0] ?? key.length * 8;
  const decipher = rc2.createDecryptionCipher(asForge({ bytes: key }), bits);
  decipher.start(asForge(sealed.at(1, 1, 1)));
  decipher.update(asForge(sealed.at(2)));
  return decipher.finish() ? Buffer.from(decipher.output.getBytes(), 'latin1') : undefined;
}

import { isUtf8 } from 'node:buffer';
import { constants, createDecipheriv, type KeyObject, privateDecrypt, randomUUID } from 'node:crypto';
import { IntrayError } from '../../contract/failure.ts';
import type { Content } from '../bytes/content.ts';
import { decodeSavedText } from '../bytes/unicode.ts';
import { isAesKey } from './aes-key.ts';
import { ENVELOPE_KEY_FIELD } from './blob-signs.ts';

const MAX_ENVELOPE_MIB = 128;
const MAX_DEPTH = 200;
const FIELD_PREFIX = 'encrypted_';
const IV_BYTES = 12;
const TAG_BYTES = 16;

type Json = string | boolean | null | Json[] | { [name: string]: Json };

/**
 * The envelope's JSON with each `encrypted_x` replaced by `x`, or by `x_base64` where it is not text. A wrapped key
 * serves its own object and all inside it.
 */
export async function openEnvelope(label: string, content: Content, privateKeys: KeyObject[]): Promise<Buffer> {
  const notAnEnvelope = new IntrayError(
    'wrong-key',
    `${label} is not an RSA envelope, so a private key does not open it. Give its password or its AES key.`,
  );
  if (!/^\s*[[{]\s*["{]/.test(decodeSavedText(await content.read(0, 256)))) throw notAnEnvelope;
  if (content.size > MAX_ENVELOPE_MIB * 1024 * 1024) {
    const message = `${label} is larger than the ${MAX_ENVELOPE_MIB} MiB that an envelope may be. Ask the sender to split it.`;
    throw new IntrayError('refused', message);
  }
  const damaged = (fault: string): IntrayError =>
    new IntrayError('damaged', `${label} is damaged: ${fault}. Get a new copy of it.`);

  // Numbers travel as marked strings, since a long account number would not survive being a double.
  const numberMark = `#${randomUUID()}`;
  const text = decodeSavedText(await content.read(0, content.size));
  let document: Json;
  try {
    document = JSON.parse(withNumbersAsStrings(text, numberMark));
  } catch {
    throw damaged('its JSON is cut short or not valid');
  }

  let keysUnwrapped = 0;
  function open(value: Json, outerKey: Buffer | undefined, depth: number): Json {
    if (depth > MAX_DEPTH) throw damaged(`it nests more than ${MAX_DEPTH} levels deep`);
    if (Array.isArray(value)) return value.map((element) => open(element, outerKey, depth + 1));
    if (value === null || typeof value !== 'object') return value;
    const { [ENVELOPE_KEY_FIELD]: wrapped, ...fields } = value;
    const key = typeof wrapped === 'string' ? unwrap(wrapped) : outerKey;
    return Object.fromEntries(
      Object.entries(fields).map(([name, field]) => {
        if (!key || !name.startsWith(FIELD_PREFIX) || !isSealed(field)) return [name, open(field, key, depth + 1)];
        const plain = decryptField(key, field);
        if (!plain) throw damaged(`its field ${JSON.stringify(name)} fails its authentication`);
        const [suffix, encoding] = isUtf8(plain) ? (['', 'utf8'] as const) : (['_base64', 'base64'] as const);
        const plainName = name.slice(FIELD_PREFIX.length) + suffix;
        return [Object.hasOwn(fields, plainName) ? name + suffix : plainName, plain.toString(encoding)];
      }),
    );
  }

  function unwrap(wrapped: string): Buffer {
    const key = privateKeys.map((privateKey) => unwrapKey(privateKey, Buffer.from(wrapped, 'base64'))).find(Boolean);
    if (!key) {
      const message = `${label} does not open with this private key. Give the one that it was made for.`;
      throw new IntrayError('wrong-key', message);
    }
    keysUnwrapped++;
    return key;
  }

  const opened = JSON.stringify(open(document, undefined, 0), null, 2);
  if (keysUnwrapped === 0) throw notAnEnvelope;
  return Buffer.from(`${opened.replace(new RegExp(`"${numberMark}([^"]*)"`, 'g'), '$1')}\n`);
}

function withNumbersAsStrings(json: string, mark: string): string {
  // With no escaped quotes left, the pattern for a string needs no stack, however long the string is.
  return json
    .replace(/\\["\\]/g, (escaped) => (escaped === '\\"' ? '\\u0022' : '\\u005c'))
    .replace(/"[^"]*"|-?\d[\d.eE+-]*/g, (token) => (token.startsWith('"') ? token : `"${mark}${token}"`));
}

/** A field such as `encrypted_at` may hold something else, which is kept as it is. */
function isSealed(field: Json): field is string {
  return typeof field === 'string' && field.length >= 16 && !/[^\w+/=\r\n-]/.test(field);
}

function unwrapKey(key: KeyObject, wrapped: Buffer): Buffer | undefined {
  for (const oaepHash of ['sha256', 'sha1']) {
    try {
      const unwrapped = privateDecrypt({ key, oaepHash, padding: constants.RSA_PKCS1_OAEP_PADDING }, wrapped);
      if (isAesKey(unwrapped)) return unwrapped;
    } catch {
      // Nothing records which hash the sender used.
    }
  }
  return undefined;
}

function decryptField(key: Buffer, base64: string): Buffer | undefined {
  const sealed = Buffer.from(base64, 'base64');
  if (sealed.length < IV_BYTES + TAG_BYTES) return undefined;
  const decipher = createDecipheriv(`aes-${key.length * 8}-gcm` as 'aes-256-gcm', key, sealed.subarray(0, IV_BYTES));
  decipher.setAuthTag(sealed.subarray(-TAG_BYTES));
  try {
    return Buffer.concat([decipher.update(sealed.subarray(IV_BYTES, -TAG_BYTES)), decipher.final()]);
  } catch {
    return undefined;
  }
}

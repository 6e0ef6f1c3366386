import { bufferContent } from '../bytes/content.ts';
import { recognise } from '../formats/recognise.ts';
import { BLOCK_BYTES } from './cbc.ts';

/** What the first bytes of a trial decryption show. A wrong key makes them all random; a wrong IV, only the first 16. */
export interface Evidence {
  /** About how unlikely these bytes would be under a wrong key, in bits. */
  bits: number;
  isText: boolean;
  /** The first block is text, or is needed to recognise the rest. */
  startsWell: boolean;
  /** A known format, from its very first byte. */
  recognised: boolean;
}

export const CONCLUSIVE_BITS = 40;
/** Three random bytes in eight are printable. */
const BITS_PER_CHARACTER = 1.4;

export async function weigh(sample: Buffer, ciphertext: Buffer): Promise<Evidence> {
  const text = isText(sample);
  const firstBlockIsText = sample.length > 0 && isText(sample.subarray(0, BLOCK_BYTES));
  const recognised = await isRecognisedFromStart(sample, firstBlockIsText);
  const rest = sample.subarray(BLOCK_BYTES);
  // Repeated blocks of ciphertext, as in a hole in a file, repeat under any key.
  const orderly = recognised || (isOrderly(rest) && !isOrderly(ciphertext));
  const characters = text ? sample.length : isText(rest) ? rest.length : 0;
  return {
    bits: orderly ? 2 * CONCLUSIVE_BITS : Math.min(2 * CONCLUSIVE_BITS, characters * BITS_PER_CHARACTER),
    isText: text && sample.length > 0,
    startsWell: recognised || firstBlockIsText,
    recognised,
  };
}

async function isRecognisedFromStart(sample: Buffer, firstBlockIsText: boolean): Promise<boolean> {
  const format = await recognise(bufferContent(sample), { name: '' });
  if (format.kind === 'file' && !format.certain) return false;
  // Mail still looks like mail without its first bytes, so it must open with a whole header.
  if (/^(message\/rfc822|application\/mbox)$/.test(format.mediaType)) {
    return firstBlockIsText && /^\s*(From |(?:[A-Z][\w-]*|[a-z-]{2,}): ?)/.test(sample.toString('utf8', 0, 80));
  }
  if (firstBlockIsText) return true;
  const spoiled = Buffer.from(sample).fill(0x81, 0, Math.min(BLOCK_BYTES, sample.length));
  return (await recognise(bufferContent(spoiled), { name: '' })).mediaType !== format.mediaType;
}

/** UTF-8 without control characters. The last character may be cut. */
function isText(bytes: Buffer): boolean {
  return !/[^\P{Cc}\t\n\f\r]|\ufffd/u.test(new TextDecoder().decode(bytes, { stream: true }));
}

/** Far fewer different bytes than chance gives, as in any text and most uncompressed formats. */
function isOrderly(bytes: Buffer): boolean {
  const probe = bytes.subarray(0, 512);
  const expected = 256 * (1 - (255 / 256) ** probe.length);
  return probe.length >= 48 && new Set(probe).size < 0.7 * expected;
}

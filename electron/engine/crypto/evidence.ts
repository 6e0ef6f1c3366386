import { bufferContent } from '../bytes/content.ts';
import { recognise } from '../formats/recognise.ts';
import { sniffText, typeBySignature } from '../formats/signatures.ts';
import { BLOCK_BYTES } from './cbc.ts';

/** What the start of a trial decryption shows. A wrong key makes all of it random; a wrong IV, only 16 bytes. */
export interface Evidence {
  /** About how unlikely it would be under a wrong key, in bits. */
  bits: number;
  /** It is text, or of a known format. */
  recognised: boolean;
  /** It opens with a signature or a mail header, so its first block is neither missing nor spoiled. */
  anchored: boolean;
  firstBlockIsText: boolean;
  /** It could be text in some character set, at least past a first block that a wrong IV spoiled. */
  mayBeText: boolean;
}

export const CONCLUSIVE_BITS = 40;
const CERTAIN_BITS = 2 * CONCLUSIVE_BITS;
/** Three random bytes in eight are printable. */
const BITS_PER_CHARACTER = 1.4;
const PROBE_BYTES = 512;
const TEXT_PAST_FIRST_BLOCK = 4 * BLOCK_BYTES;

export async function weigh(sample: Buffer, ciphertext: Buffer): Promise<Evidence> {
  const firstBlockIsText = isText(sample.toString('latin1', 0, BLOCK_BYTES).replace(/\0+$/, ''));
  const format = await recognise(bufferContent(sample), { name: '' });
  const known = format.kind !== 'file' || format.certain;
  const anchored = typeBySignature(sample)
    ? firstBlockIsText || !typeBySignature(withFirstBlockSpoiled(sample))
    : format.kind !== 'file' && firstBlockIsText && opensWithHeader(sample);

  const probe = sample.toString('latin1', 0, PROBE_BYTES);
  const rest = probe.slice(BLOCK_BYTES);
  const characters = [probe, rest].find(isText)?.length ?? 0;
  // Repeated blocks of ciphertext, as in a hole in a file, repeat under any key.
  const telling = !isOrderly(ciphertext.toString('latin1', 0, PROBE_BYTES));
  const certain = telling && (known || isOrderly(rest));
  return {
    bits: certain ? CERTAIN_BITS : Math.min(CERTAIN_BITS, characters * BITS_PER_CHARACTER),
    recognised: (telling && known) || hasLatePdfHeader(sample) || (probe !== '' && isText(probe)),
    anchored,
    firstBlockIsText,
    mayBeText: sniffText(sample.subarray(sample.length >= TEXT_PAST_FIRST_BLOCK ? BLOCK_BYTES : 0)) !== null,
  };
}

/** Readers accept other bytes in front of it. */
function hasLatePdfHeader(sample: Buffer): boolean {
  return /%PDF-\d\.\d/.test(sample.toString('latin1', 0, 2 * PROBE_BYTES));
}

function withFirstBlockSpoiled(sample: Buffer): Buffer {
  return Buffer.concat([Buffer.alloc(BLOCK_BYTES, 0x81), sample.subarray(BLOCK_BYTES, PROBE_BYTES)]);
}

/** Mail still looks like mail without its first bytes. */
function opensWithHeader(sample: Buffer): boolean {
  return /^\ufeff?(From |[A-Z][\w-]+:)/.test(sample.toString('utf8', 0, 80));
}

/** UTF-8 without control characters, given one character to a byte. The last character may be cut. */
function isText(bytes: string): boolean {
  const text = new TextDecoder().decode(Buffer.from(bytes, 'latin1'), { stream: true });
  return !/[^\P{Cc}\t\n\f\r]|\ufffd/u.test(text);
}

/** Far fewer different bytes than chance gives, as in most formats that are not compressed. */
function isOrderly(bytes: string): boolean {
  const expected = 256 * (1 - (255 / 256) ** bytes.length);
  return bytes.length >= 48 && new Set(bytes).size < 0.7 * expected;
}

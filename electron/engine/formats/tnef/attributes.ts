// A TNEF stream is a signature, a key, and attributes: a level, an id, a type, a length, the data and a checksum.

const SIGNATURE = 0x223e9f78;
const FIRST_ATTRIBUTE = 6;
const HEADER_BYTES = 9;
const CHECKSUM_BYTES = 2;
const LEVELS = [1, 2];
/** The header of the attribute that begins every attachment. */
const ATTACHMENT_START = Buffer.from('02029006000e000000', 'hex');

const CUT_SHORT = 'the file is cut short';
const DAMAGED = 'one of its attributes is damaged';

export const ATTRIBUTE = {
  startDate: 0x0006,
  endDate: 0x0007,
  from: 0x8000,
  subject: 0x8004,
  sent: 0x8005,
  received: 0x8006,
  messageClass: 0x8008,
  body: 0x800c,
  attachmentData: 0x800f,
  attachmentTitle: 0x8010,
  attachmentStart: 0x9002,
  messageProperties: 0x9003,
  recipients: 0x9004,
  attachmentProperties: 0x9005,
  codePage: 0x9007,
} as const;

export interface Attribute {
  id: number;
  data: Buffer;
  cut: boolean;
}

export function isTnef(bytes: Buffer): boolean {
  return bytes.length >= 4 && bytes.readUInt32LE() === SIGNATURE;
}

/**
 * Wrong checksums and trailing bytes are common in sound files, so neither is a fault alone. After a real fault,
 * reading goes on at the next attachment.
 */
export function* attributesOf(bytes: Buffer, onFault: (cause: string) => void): Generator<Attribute> {
  if (bytes.length <= FIRST_ATTRIBUTE) onFault(CUT_SHORT);
  let previous: number | undefined;
  for (let position = FIRST_ATTRIBUTE; position >= 0 && position < bytes.length; ) {
    if (!LEVELS.includes(bytes.readUInt8(position))) {
      const next = bytes.indexOf(ATTACHMENT_START, position);
      if (next >= 0 || previous === undefined || !checksumHolds(bytes, previous, position)) onFault(DAMAGED);
      position = next;
      continue;
    }
    const start = position + HEADER_BYTES;
    if (start > bytes.length) return onFault(CUT_SHORT);

    const id = bytes.readUInt16LE(position + 1);
    const end = start + bytes.readUInt32LE(position + 5);
    if (end <= bytes.length) {
      yield { id, data: bytes.subarray(start, end), cut: false };
      previous = start;
      position = end + CHECKSUM_BYTES;
      continue;
    }
    // The starts of attachments inside an attached message are not this message's.
    position = id === ATTRIBUTE.attachmentProperties ? -1 : bytes.indexOf(ATTACHMENT_START, start);
    onFault(position < 0 ? CUT_SHORT : DAMAGED);
    yield { id, data: bytes.subarray(start, position < 0 ? undefined : position), cut: true };
  }
}

function checksumHolds(bytes: Buffer, start: number, next: number): boolean {
  let sum = 0;
  for (let index = start; index < next - CHECKSUM_BYTES; index++) sum += bytes[index] ?? 0;
  return sum % 0x10000 === bytes.readUInt16LE(next - CHECKSUM_BYTES);
}

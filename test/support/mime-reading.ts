import fc from 'fast-check';
import type { Message } from '../../electron/contract/item.ts';
import { bufferContent, type Chunks, type Content, collect } from '../../electron/engine/bytes/content.ts';
import type { Part, PartSink } from '../../electron/engine/formats/format.ts';
import { readMime } from '../../electron/engine/formats/mime/read-mime.ts';

export function recordingSink() {
  const found = {
    message: undefined as Message | undefined,
    parts: [] as (Part & { bytes: Buffer; streamed: boolean })[],
    incomplete: [] as string[],
  };
  const sink: PartSink = {
    describe(message) {
      found.message = message;
    },
    async add(part) {
      found.parts.push({ ...part, bytes: await wholeBytes(part.bytes), streamed: !Buffer.isBuffer(part.bytes) });
    },
    incomplete: (sentence) => found.incomplete.push(sentence),
  };
  return { found, sink };
}

/** A string stands for bytes, one character each. `files` lists each part's name and bytes in the same way. */
export async function readEml(eml: Buffer | string) {
  const { found, sink } = recordingSink();
  await readMime(lendingContent(Buffer.isBuffer(eml) ? eml : Buffer.from(eml, 'latin1')), sink);
  return { ...found, files: found.parts.map(({ name, bytes }) => [name, bytes.toString('latin1')]) };
}

/** Spoils each chunk once the next is asked for, to catch a reader that keeps what was only lent. */
export function lendingContent(bytes: Buffer): Content {
  const chunkBytes = 300_007;
  return {
    ...bufferContent(bytes),
    async *chunks(start = 0, end = bytes.length) {
      for (let position = start; position < end; position += chunkBytes) {
        const chunk = Buffer.from(bytes.subarray(position, Math.min(position + chunkBytes, end)));
        yield chunk;
        chunk.fill('?');
      }
    },
  };
}

export async function wholeBytes(bytes: Buffer | Chunks): Promise<Buffer> {
  return Buffer.isBuffer(bytes) ? bytes : collect(bytes);
}

export function uuencode(name: string, bytes: Buffer, zero = '`'): string {
  const digit = (value: number) => (value === 0 ? zero : String.fromCharCode(0x20 + value));
  const lines = [`begin 644 ${name}`];
  for (let start = 0; start < bytes.length; start += 45) {
    const line = bytes.subarray(start, start + 45);
    let text = digit(line.length);
    for (let index = 0; index < line.length; index += 3) {
      const group = (line[index] << 16) | (line[index + 1] << 8) | line[index + 2];
      for (const shift of [18, 12, 6, 0]) text += digit((group >> shift) & 0x3f);
    }
    lines.push(text.trimEnd());
  }
  return [...lines, '`', 'end', ''].join('\n');
}

/** The sample with some stretches cut out, repeated from elsewhere, or replaced by other bytes. */
export function mutationsOf(sample: Buffer): fc.Arbitrary<Buffer> {
  const place = fc.noBias(fc.nat(sample.length));
  const insertion = fc.oneof(
    fc.uint8Array({ maxLength: 4 }),
    fc.tuple(place, fc.nat(200)).map(([from, length]) => sample.subarray(from, from + length)),
  );
  const edit = fc.tuple(place, fc.oneof(fc.nat(8), fc.nat(sample.length)), insertion);
  return fc
    .array(edit, { minLength: 1, maxLength: 5 })
    .map((edits) =>
      edits.reduce(
        (bytes, [at, removed, inserted]) =>
          Buffer.concat([bytes.subarray(0, at), inserted, bytes.subarray(at + removed)]),
        sample,
      ),
    );
}

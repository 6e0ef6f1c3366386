import fc from 'fast-check';
import { expect } from 'vitest';
import { bufferContent } from '../../electron/engine/bytes/content.ts';
import { type Storage, streamOf } from '../../electron/engine/formats/compound-file/structures.ts';
import type { MessageReader } from '../../electron/engine/formats/format.ts';
import type { Property } from '../../electron/engine/formats/mapi/item.ts';
import { ID, MULTIPLE, PROPERTY_SET, TYPE } from '../../electron/engine/formats/mapi/tags.ts';
import { readMsg } from '../../electron/engine/formats/msg/read-msg.ts';
import { noise } from './blob-fixture.ts';
import { recordingSink } from './mime-reading.ts';
import { type MsgSpec, words32 } from './msg-fixture.ts';

// Left to itself, vitest compares buffers slowly, byte by byte.
expect.addEqualityTesters([(a, b) => (Buffer.isBuffer(a) && Buffer.isBuffer(b) ? a.equals(b) : undefined)]);

/** `files` lists each part's name and bytes, the bytes as one character each. */
export async function readItem(bytes: Buffer, reader: MessageReader = readMsg) {
  const { found, sink } = recordingSink();
  await reader(bufferContent(bytes), sink);
  return { ...found, files: found.parts.map((part) => [part.name, part.bytes.toString('latin1')]) };
}

type Tree = { [name: string]: Tree | Buffer | string };

export function storageOf(tree: Tree): Storage {
  const storage: Storage = { streams: new Map(), storages: new Map() };
  for (const [name, value] of Object.entries(tree)) {
    if (typeof value === 'string' || Buffer.isBuffer(value)) storage.streams.set(name, streamOf(Buffer.from(value)));
    else storage.storages.set(name, storageOf(value));
  }
  return storage;
}

export function treeOf({ streams, storages }: Storage): Tree {
  return Object.fromEntries([
    ...Array.from(streams, ([name, stream]) => [name, Buffer.from(stream.read())]),
    ...Array.from(storages, ([name, inner]) => [name, treeOf(inner)]),
  ]);
}

/** Where the directory entry of that name is in a compound file. */
export function entryOffset(file: Buffer, name: string): number {
  return file.indexOf(`${name}\0`, 0, 'utf16le');
}

export function ansiProperty(id: Property['id'], bytes: Buffer | string): Property {
  return { id, type: TYPE.ansi, value: Buffer.from(bytes) };
}

export function categories(...names: string[]): Property {
  const value = names.map((name) => Buffer.from(name, 'utf16le'));
  return { id: { set: PROPERTY_SET.publicStrings, key: 'Keywords' }, type: TYPE.unicode | MULTIPLE, value };
}

export function rtfProperty(rtf: string): Property {
  const header = Buffer.concat([words32(rtf.length + 12, rtf.length), Buffer.from('MELA'), words32(0)]);
  return { id: ID.compressedRtf, type: TYPE.binary, value: Buffer.concat([header, Buffer.from(rtf, 'latin1')]) };
}

/** A message inside a message, so many times over. */
export function nested(levels: number): MsgSpec {
  let message: MsgSpec = { subject: 'Innermost' };
  for (let level = 0; level < levels; level++) message = { subject: 'FW', attachments: [{ message }] };
  return message;
}

/** Has something of everything, for mutation. */
export const VARIED_MESSAGE: MsgSpec = {
  subject: 'Offer',
  from: 'Sales <sales@example.com>',
  to: 'Accounts <accounts@example.com>',
  date: '2026-03-02T09:00:00Z',
  properties: [rtfProperty("{\\rtf1\\fromhtml1{\\*\\htmltag <p>}Caf\\'e9\\u8364?}")],
  attachments: [
    { name: 'offer.pdf', bytes: noise(4200) },
    { name: 'Task', message: { messageClass: 'IPM.Task', subject: 'Call', properties: [categories('Red', 'Blue')] } },
    { name: 'Chart', oleObject: storageOf({ CONTENTS: 'BM' }) },
  ],
};

const words = fc.stringMatching(/^[a-zé日]{1,12}$/);
const files = fc.record({
  name: words.map((name) => `${name}.bin`),
  bytes: fc
    .oneof(fc.constantFrom(0, 64, 3580, 3581, 4095, 4096, 8176, 8180), fc.nat(20_000))
    .map((size) => noise(size)),
});

export const messageSpecs: fc.Arbitrary<MsgSpec> = fc.letrec((tie) => ({
  message: fc.record({
    messageClass: fc.constantFrom('IPM.Note', 'IPM.Task'),
    subject: words,
    text: words,
    to: fc.array(fc.record({ name: words, address: fc.constant('accounts@example.com') }), { maxLength: 3 }),
    properties: fc.array(words, { maxLength: 3 }).map((names) => [categories(...names)]),
    attachments: fc.array(fc.oneof({ maxDepth: 2 }, files, fc.record({ message: tie('message') })), { maxLength: 3 }),
  }),
})).message;

/** All that a reader finds, at every depth. */
export async function contentsOf(bytes: Buffer, reader?: MessageReader): Promise<unknown> {
  const { message, parts, incomplete } = await readItem(bytes, reader);
  const inner = parts.map(async (part) => [
    part.name,
    part.name.endsWith('.msg') ? await contentsOf(part.bytes) : part.bytes.toString('hex'),
  ]);
  return { message, incomplete, parts: await Promise.all(inner) };
}

/** The sample with some numbers overwritten and perhaps its end cut off. Nothing moves, so most of it still parses. */
export function overwritesOf(sample: Buffer): fc.Arbitrary<Buffer> {
  const occupied = Array.from(sample.keys()).filter(
    (index) => index % 2 === 0 && sample[index] && index + 4 < sample.length,
  );
  const number = fc.oneof(fc.integer({ min: -4, max: 40 }), fc.integer());
  const edit = fc.tuple(fc.noBias(fc.nat(occupied.length - 1)), number, fc.constantFrom(1, 2, 4));
  const length = fc.oneof({ arbitrary: fc.constant(sample.length), weight: 5 }, fc.noBias(fc.nat(sample.length)));
  return fc.tuple(fc.array(edit, { minLength: 1, maxLength: 12 }), length).map(([edits, end]) => {
    const bytes = Buffer.from(sample);
    for (const [place, value, width] of edits) words32(value).copy(bytes, occupied[place], 0, width);
    return bytes.subarray(0, end);
  });
}

/** Passes a refusal in plain words. Anything else is a bug, and is thrown on. */
export function allowRefusal(error: Error): undefined {
  if (error.name !== 'Error' || !/^(it|its|the|a) /.test(error.message)) throw error;
}

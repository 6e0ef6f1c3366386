// A second opinion on a file that our reader refuses. The libraries overlook more, but may loop or make bytes up.

import { runInNewContext } from 'node:vm';
import CFB from 'cfb';
import { log } from '../../log.ts';
import { ENTRY_TYPE, emptyStorage, type Storage, streamOf } from '../compound-file/structures.ts';
import type { Part, PartSink } from '../format.ts';
import { ID, TYPE } from '../mapi/tags.ts';
import { runMsgReader } from './msgreader.ts';
import {
  ATTACHMENT_PREFIX,
  holdsItem,
  PROPERTY_TABLE,
  RECIPIENT_PREFIX,
  ROW_BYTES,
  TABLE_HEADER_BYTES,
  valueName,
} from './structure.ts';

const SIZED_TYPES: number[] = [TYPE.ansi, TYPE.unicode, TYPE.binary];

/** The tree that cfb finds, if it holds all that its own property tables announce. */
export function completeTreeByCfb(file: Buffer): Storage | undefined {
  // A view of its own, since cfb hangs a cursor on what it is given.
  const container = attempt(file, () => CFB.parse(file.subarray()));
  const root = emptyStorage();
  for (const [index, { type, size, content = [] }] of container?.FileIndex.entries() ?? []) {
    if (type !== ENTRY_TYPE.stream) continue;
    const [, ...names] = container?.FullPaths[index]?.split('/') ?? [];
    const name = names.pop() ?? '';
    let storage = root;
    for (const folder of names) {
      const inner = storage.storages.get(folder) ?? emptyStorage();
      storage.storages.set(folder, inner);
      storage = inner;
    }
    if (content.length !== size) return undefined;
    storage.streams.set(name, streamOf(Buffer.from(content as Buffer)));
  }
  return isComplete(root, TABLE_HEADER_BYTES.file) ? root : undefined;
}

/** Gives the sink what msgreader finds by itself. Nothing tells whether that is all. */
export async function salvageByMsgReader(file: Buffer, sink: PartSink): Promise<void> {
  const found = attempt(file, () => {
    const { data, attachment } = runMsgReader(file, {});
    const files = data.attachments?.filter(({ contentLength = 0 }) => contentLength < file.length).map(attachment);
    return {
      data,
      parts: files?.map(({ fileName = '', content }): Part => ({ name: fileName, bytes: Buffer.from(content) })),
    };
  });
  if (!found?.data.messageClass) return;
  const { subject = null, senderName: name = '', senderSmtpAddress: address = '', body: text = '' } = found.data;
  const from = name || address ? { name, address } : null;
  sink.describe({ messageId: null, subject, from, to: [], cc: [], bcc: [], date: null, text, html: null, fields: [] });
  const warnings = ['It was taken out of a damaged message, and may be damaged too.'];
  for (const part of found.parts ?? []) await sink.add({ ...part, warnings });
}

function attempt<T>(file: Buffer, read: () => T): T | undefined {
  try {
    // Only this can stop a loop that never yields.
    return runInNewContext('read()', { read }, { timeout: Math.ceil(2000 + file.length / 10_000) });
  } catch (error) {
    log('a lenient reader failed', error);
    return undefined;
  }
}

function isComplete({ streams, storages }: Storage, headerBytes: number): boolean {
  const table = streams.get(PROPERTY_TABLE)?.read();
  if (!table || table.length < headerBytes) return false;
  for (let row = headerBytes; row + ROW_BYTES <= table.length; row += ROW_BYTES) {
    const [type, size] = [table.readUInt16LE(row), table.readUInt32LE(row + 8)];
    const length = streams.get(valueName(table.readUInt16LE(row + 2), type))?.read().length ?? 0;
    // The size counts a string's terminator, which its stream may lack.
    if (SIZED_TYPES.includes(type) && (size < length || size > length + 2)) return false;
  }
  const children = [...storages].filter(
    ([name]) => name.startsWith(RECIPIENT_PREFIX) || name.startsWith(ATTACHMENT_PREFIX),
  );
  if (headerBytes > TABLE_HEADER_BYTES.child && children.length < table.readUInt32LE(16) + table.readUInt32LE(20))
    return false;
  const attached = storages.get(valueName(ID.attachData, TYPE.object));
  if (attached && holdsItem(attached) && !isComplete(attached, TABLE_HEADER_BYTES.attachedItem)) return false;
  return children.every(([, child]) => isComplete(child, TABLE_HEADER_BYTES.child));
}

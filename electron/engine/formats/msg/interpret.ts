// msgreader turns MAPI properties into an envelope, recipients and attachments. Left to itself it also follows
// unchecked sector chains, copies every stream twice and decodes every property, so it is given a view of the file
// instead: already checked, and holding only the properties that are used.
import msgreader, { type FieldsData } from '@kenjiuno/msgreader';
import type { CFileSet, CFolder } from '@kenjiuno/msgreader/lib/Reader.js';
import { ID, TYPE } from '../mapi/tags.ts';
import type { Properties } from './properties.ts';
import type { StoredItem } from './stored-item.ts';
import { ATTACHMENT_PREFIX, PROPERTY_TABLE, RECIPIENT_PREFIX, TABLE_HEADER_BYTES, valueName } from './structure.ts';

// Node gives a CommonJS package's whole exports as its default; bundlers differ.
const MsgReader = (msgreader as unknown as { default?: typeof msgreader }).default ?? msgreader;

const LONGEST_TEXT_BYTES = 64 * 1024;
const END_OF_TABLE = Buffer.alloc(4);
const NO_FILE = new ArrayBuffer(0);

interface View {
  name: string;
  tableHeader: Buffer;
  texts: { id: number; name: string }[];
  numbers: [id: number, type: number][];
}

const ITEM = view(
  '',
  TABLE_HEADER_BYTES.file,
  [
    ID.messageClass,
    ID.subject,
    ID.messageId,
    ID.senderName,
    ID.senderAddress,
    ID.senderSmtpAddress,
    ID.representedSmtpAddress,
  ],
  [
    [ID.submitTime, TYPE.time],
    [ID.deliveryTime, TYPE.time],
  ],
);
const RECIPIENT = view(
  RECIPIENT_PREFIX,
  TABLE_HEADER_BYTES.child,
  [ID.displayName, ID.address, ID.smtpAddress],
  [[ID.recipientType, TYPE.integer]],
);
const ATTACHMENT = view(ATTACHMENT_PREFIX, TABLE_HEADER_BYTES.child, [
  ID.displayName,
  ID.attachLongName,
  ID.attachShortName,
  ID.attachExtension,
  ID.attachMediaType,
  ID.attachContentId,
]);

/** Recipients and attachments come back in the item's order. */
export function interpret(item: StoredItem): FieldsData {
  const root = folder(ITEM, item.properties, [
    ...item.recipients.map((recipient) => folder(RECIPIENT, recipient)),
    ...item.attachments.map((attachment) => folder(ATTACHMENT, attachment)),
  ]);
  const reader = { isMSGFile: () => true, parse: () => {}, rootFolder: () => root };
  const interpreter: Pick<msgreader, 'getFileData'> = new MsgReader(NO_FILE);
  return Object.assign(interpreter, { reader }).getFileData();
}

function view(name: string, headerBytes: number, texts: number[], numbers: View['numbers'] = []): View {
  return {
    name,
    tableHeader: Buffer.alloc(headerBytes),
    texts: texts.map((id) => ({ id, name: valueName(id, TYPE.unicode) })),
    numbers,
  };
}

function folder({ name, tableHeader, texts, numbers }: View, properties: Properties, inner: Folder[] = []): Folder {
  const files: CFileSet[] = [];
  for (const text of texts) {
    const bytes = unicodeBytes(properties, text.id);
    if (!bytes?.length) continue;
    const length = Math.min(bytes.length & ~1, LONGEST_TEXT_BYTES);
    files.push(file(text.name, length === bytes.length ? bytes : bytes.subarray(0, length)));
  }
  const rows = numbers.flatMap(([id, type]) => properties.row(id, type) ?? []);
  if (rows.length > 0) files.push(file(PROPERTY_TABLE, Buffer.concat([tableHeader, ...rows, END_OF_TABLE])));
  return { name, subFolders: () => inner, fileNameSets: () => files };
}

/** The part of its compound-file reader's interface that msgreader uses to interpret an item. */
interface Folder extends Pick<CFolder, 'name' | 'fileNameSets'> {
  subFolders(): Folder[];
}

/** 8-bit strings are converted here, since their code page is not always the one declared. */
function unicodeBytes(properties: Properties, id: number): Buffer | undefined {
  const unicode = properties.stream(id, TYPE.unicode);
  return unicode?.read() ?? (properties.stream(id, TYPE.ansi) && Buffer.from(properties.text(id), 'utf16le'));
}

function file(name: string, bytes: Buffer): CFileSet {
  return { name, dataId: 0, length: bytes.length, provider: () => bytes };
}

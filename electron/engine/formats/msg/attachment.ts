import type { Storage } from '../compound-file/structures.ts';
import { emptyStorage, streamOf } from '../compound-file/structures.ts';
import { writeCompoundFile } from '../compound-file/write-compound-file.ts';
import type { Part } from '../format.ts';
import { ansiCodePage, UTF_8 } from '../mapi/code-pages.ts';
import { ATTACH_METHOD, ID, TYPE } from '../mapi/tags.ts';
import { linkPart } from '../web-link.ts';
import { subjectOf } from './envelope.ts';
import { fileOfOleObject } from './ole-object.ts';
import { Properties, type StoredItem, storedItem } from './properties.ts';
import {
  holdsItem,
  MSG_CLASS_ID,
  NAME_STORAGE,
  PROPERTY_TABLE,
  ROW_BYTES,
  TABLE_HEADER_BYTES,
  tableRow,
  valueName,
} from './structure.ts';

const OBJECT_STORAGE = valueName(ID.attachData, TYPE.object).toLowerCase();
const NAMES = [ID.attachLongName, ID.attachShortName, ID.displayName, ID.attachExtension];
const LINK_METHODS: number[] = [
  ATTACH_METHOD.byReference,
  ATTACH_METHOD.byReferenceResolved,
  ATTACH_METHOD.byReferenceOnly,
  ATTACH_METHOD.web,
];

/** `part` is missing when the file holds none of the attachment; `problem` is set when it does not hold all of it. */
export interface Attachment {
  part?: Part;
  problem?: string;
}

/** What the attachment holds counts for more than the method it declares, which is often wrong or missing. */
export function readAttachment(properties: Properties, parent: StoredItem): Attachment {
  const name = nameOf(properties);
  const label = name ? `The attachment "${name}"` : 'An attachment';
  const contentType = properties.line(ID.attachMediaType);
  const described = {
    name,
    mediaType: contentType.split(';')[0]?.trim().toLowerCase() || undefined,
    charset: properties.line(ID.attachCharset) || /charset="?([\w:-]+)/i.exec(contentType)?.[1],
    contentId: properties.line(ID.attachContentId).trim().replace(/^<|>$/g, '') || undefined,
    contentLocation: properties.text(ID.attachContentLocation) || undefined,
  };
  const method = properties.integer(ID.attachMethod) ?? ATTACH_METHOD.byValue;
  const stream = properties.stream(ID.attachData, TYPE.binary);
  const bytes = stream?.read();
  const object = objectOf(properties.storage);
  const cutShort = (part: Part): Attachment => {
    const problem = `${label} is incomplete: part of it is missing from the file.`;
    return { part: { ...part, warnings: [problem] }, problem };
  };

  if (object) {
    const part = holdsItem(object) ? itemPart(properties, object, parent) : olePart(name, object, properties);
    return isWhole(object) ? { part: { ...described, ...part } } : cutShort({ ...described, ...part });
  }
  if (bytes?.length) return stream?.whole ? { part: { ...described, bytes } } : cutShort({ ...described, bytes });

  const target = properties.text(ID.attachLongPath) || properties.text(ID.attachShortPath);
  if (LINK_METHODS.includes(method)) return { part: linkPart(name, target) };
  if (stream?.whole) return { part: { ...described, bytes: Buffer.alloc(0) } };
  return { problem: `${label} could not be taken out: the file does not hold its content.` };
}

function nameOf(properties: Properties): string {
  const [fileName, shortName = '', displayName = '', extension] = NAMES.map((id) => properties.line(id));
  if (fileName) return fileName;
  // The short name may be an 8.3 abbreviation of the name on display, or a stand-in such as "Untitled Attachment".
  const displayIsFileName = extension && displayName.toLowerCase().endsWith(extension.toLowerCase());
  return shortName.includes('.') && !displayIsFileName ? shortName : displayName || shortName;
}

function objectOf(attachment: Storage): Storage | undefined {
  for (const [name, storage] of attachment.storages) {
    if (name.toLowerCase() === OBJECT_STORAGE && storage.streams.size + storage.storages.size > 0) return storage;
  }
  return undefined;
}

function isWhole(object: Storage): boolean {
  const storages = [object];
  for (const storage of storages) {
    for (const stream of storage.streams.values()) if (!stream.whole) return false;
    for (const inner of storage.storages.values()) storages.push(inner);
  }
  return true;
}

function itemPart(properties: Properties, object: Storage, parent: StoredItem): Part {
  const root = standaloneItem(object, parent);
  const name = properties.line(ID.displayName) || properties.line(ID.attachLongName);
  const title = (name || subjectOf(storedItem(root).properties)).replace(/\.(msg|eml)$/i, '');
  return { name: title && `${title}.msg`, mediaType: 'application/vnd.ms-outlook', bytes: writeCompoundFile(root) };
}

function olePart(name: string, object: Storage, properties: Properties): Part {
  const file = fileOfOleObject(object, properties.decodeAnsi);
  return { ...file, name: file.name || name, mediaType: undefined };
}

/** An attached item has no table of names, and often no code page. To stand alone it takes its parent's. */
function standaloneItem(attached: Storage, parent: StoredItem): Storage {
  const table = attached.streams.get(PROPERTY_TABLE)?.read() ?? Buffer.alloc(0);
  // A few writers give an attached item the longer header of a file.
  const headerBytes = table.length % ROW_BYTES === 0 ? TABLE_HEADER_BYTES.file : TABLE_HEADER_BYTES.attachedItem;
  const header = Buffer.alloc(TABLE_HEADER_BYTES.file);
  table.copy(header, 0, 0, headerBytes);
  const own = new Properties(attached, headerBytes, parent.properties.decodeAnsi);

  const rows: Buffer[] = [header];
  const ownCodePage = parent.isCodePageJudged ? ansiCodePage((id) => own.integer(id)) : own.integer(ID.codePage);
  if (parent.codePage !== undefined && ownCodePage === undefined) {
    rows.push(tableRow(ID.codePage, TYPE.integer, parent.codePage));
  }
  // This is what shows that 8-bit strings may be UTF-8. It must not come to describe an HTML body.
  if (parent.internetCodePage === UTF_8 && !own.integer(ID.internetCodePage) && !own.stream(ID.html, TYPE.binary)) {
    rows.push(tableRow(ID.internetCodePage, TYPE.integer, UTF_8));
  }
  rows.push(table.subarray(headerBytes));

  const names = attached.storages.get(NAME_STORAGE) ?? parent.properties.storage.storages.get(NAME_STORAGE);
  return {
    classId: MSG_CLASS_ID,
    streams: new Map(attached.streams).set(PROPERTY_TABLE, streamOf(Buffer.concat(rows))),
    storages: new Map(attached.storages).set(NAME_STORAGE, names ?? emptyStorage()),
  };
}

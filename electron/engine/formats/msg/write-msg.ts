import { emptyStorage, type Storage, streamOf } from '../compound-file/structures.ts';
import { writeCompoundFile } from '../compound-file/write-compound-file.ts';
import { integerProperty, type MapiAttachment, type MapiItem, type Property } from '../mapi/item.ts';
import { NameTable } from '../mapi/names.ts';
import { characterBytes, fixedBytes, ID, MULTIPLE, TYPE } from '../mapi/tags.ts';
import {
  ATTACHMENT_PREFIX,
  hex8,
  MSG_CLASS_ID,
  NAME_STORAGE,
  PROPERTY_TABLE,
  RECIPIENT_PREFIX,
  TABLE_HEADER_BYTES,
  tableRow,
  valueName,
} from './structure.ts';

const STORE_UNICODE_OK = 0x40000;
const OBJECT_KIND = { item: 1, ole: 4 } as const;

export function writeMsg(item: MapiItem): Buffer {
  return writeCompoundFile(msgStorage(item));
}

/** The tree of streams that the item's .msg file holds. */
export function msgStorage(item: MapiItem): Storage {
  const names = new NameTable();
  const root = itemStorage(item, TABLE_HEADER_BYTES.file, names);
  const nameStorage = emptyStorage();
  for (const [id, bytes] of names.streams()) nameStorage.streams.set(valueName(id, TYPE.binary), streamOf(bytes));
  root.storages.set(NAME_STORAGE, nameStorage);
  return { ...root, classId: MSG_CLASS_ID };
}

function itemStorage(item: MapiItem, headerBytes: number, names: NameTable): Storage {
  const header = Buffer.alloc(headerBytes);
  for (const offset of [8, 16]) {
    header.writeUInt32LE(item.recipients.length, offset);
    header.writeUInt32LE(item.attachments.length, offset + 4);
  }
  // Outlook looks for strings of only the kind that this flag names.
  const isUnicode = item.properties.some(({ id, type }) => id === ID.messageClass && type === TYPE.unicode);
  const support = integerProperty(ID.storeSupportMask, isUnicode ? STORE_UNICODE_OK : 0);
  const storage = propertyStorage([...item.properties, support], header, names);

  for (const [index, recipient] of item.recipients.entries()) {
    const childHeader = Buffer.alloc(TABLE_HEADER_BYTES.child);
    storage.storages.set(RECIPIENT_PREFIX + hex8(index), propertyStorage(recipient, childHeader, names));
  }
  for (const [index, attachment] of item.attachments.entries()) {
    storage.storages.set(ATTACHMENT_PREFIX + hex8(index), attachmentStorage(attachment, names));
  }
  return storage;
}

function attachmentStorage({ properties, item, oleObject }: MapiAttachment, names: NameTable): Storage {
  const header = Buffer.alloc(TABLE_HEADER_BYTES.child);
  const object = item ? itemStorage(item, TABLE_HEADER_BYTES.attachedItem, names) : oleObject;
  if (!object) return propertyStorage(properties, header, names);

  const row = tableRow(ID.attachData, TYPE.object, 0xffffffff);
  row.writeUInt32LE(item ? OBJECT_KIND.item : OBJECT_KIND.ole, 12);
  const others = properties.filter(({ id }) => id !== ID.attachData);
  const storage = propertyStorage(others, Buffer.concat([header, row]), names);
  storage.storages.set(valueName(ID.attachData, TYPE.object), object);
  return storage;
}

/** Of two properties with one id, the later counts. */
function propertyStorage(properties: Property[], header: Buffer, names: NameTable): Storage {
  const byId = new Map(properties.map((each) => [typeof each.id === 'number' ? each.id : names.idOf(each.id), each]));
  const storage = emptyStorage();
  const rows = [header];
  for (const [id, property] of byId) if (id !== undefined) rows.push(storeValue(storage, id, property));
  storage.streams.set(PROPERTY_TABLE, streamOf(Buffer.concat(rows)));
  return storage;
}

/** Returns the property's row, having put into streams what does not fit there. */
function storeValue({ streams }: Storage, id: number, { type, value, cut }: Property): Buffer {
  const terminatorBytes = characterBytes(type);
  if (!Array.isArray(value)) {
    if (!(type & MULTIPLE) && (fixedBytes(type) ?? Number.POSITIVE_INFINITY) <= 8) return tableRow(id, type, value);
    streams.set(valueName(id, type), streamOf(value, !cut));
    return tableRow(id, type, value.length + terminatorBytes);
  }

  const lengthBytes = terminatorBytes ? 4 : 8;
  const lengths = Buffer.alloc(value.length * lengthBytes);
  for (const [index, element] of value.entries()) {
    const bytes = Buffer.concat([element], element.length + terminatorBytes);
    lengths.writeUInt32LE(bytes.length, index * lengthBytes);
    streams.set(`${valueName(id, type)}-${hex8(index)}`, streamOf(bytes));
  }
  streams.set(valueName(id, type), streamOf(lengths));
  return tableRow(id, type, lengths.length);
}

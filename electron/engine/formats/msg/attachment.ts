import type { FieldsData } from '@kenjiuno/msgreader';
import type { Storage } from '../compound-file/storage.ts';
import { writeCompoundFile } from '../compound-file/write-compound-file.ts';
import type { Part } from '../format.ts';
import { ATTACH_METHOD, ID, TYPE } from '../mapi/tags.ts';
import { standaloneItem } from './attached-item.ts';
import { subjectOf } from './envelope.ts';
import { linkPart } from './link.ts';
import { fileOfOleObject } from './ole-object.ts';
import type { Properties } from './properties.ts';
import { type StoredItem, storedItem } from './stored-item.ts';
import { holdsItem, valueName } from './structure.ts';

const OBJECT_STORAGE = valueName(ID.attachData, TYPE.object).toLowerCase();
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
export function readAttachment(data: FieldsData, properties: Properties, parent: StoredItem): Attachment {
  const name = nameOf(data);
  const label = name ? `The attachment "${name}"` : 'An attachment';
  const described = {
    name,
    mediaType: data.attachMimeTag?.split(';')[0]?.trim().toLowerCase() || undefined,
    contentId: data.pidContentId?.trim().replace(/^<|>$/g, '') || undefined,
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
    const part = holdsItem(object) ? itemPart(data, object, parent) : olePart(name, object, properties);
    return isWhole(object) ? { part: { ...described, ...part } } : cutShort({ ...described, ...part });
  }
  if (bytes?.length) return stream?.whole ? { part: { ...described, bytes } } : cutShort({ ...described, bytes });

  const target = properties.text(ID.attachLongPath) || properties.text(ID.attachShortPath);
  if (LINK_METHODS.includes(method)) return { part: linkPart(name, target) };
  if (stream?.whole) return { part: { ...described, bytes: Buffer.alloc(0) } };
  return { problem: `${label} could not be taken out: the file does not hold its content.` };
}

function nameOf({ fileName, fileNameShort, name: displayName, extension = '' }: FieldsData): string {
  if (fileName) return fileName;
  // The short name may be an 8.3 abbreviation of the name on display, or a stand-in such as "Untitled Attachment".
  const displayIsFileName = extension !== '' && displayName?.toLowerCase().endsWith(extension.toLowerCase());
  return (fileNameShort?.includes('.') && !displayIsFileName ? fileNameShort : displayName || fileNameShort) ?? '';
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

function itemPart(data: FieldsData, object: Storage, parent: StoredItem): Part {
  const root = standaloneItem(object, parent);
  const subject = (): string => {
    const { properties } = storedItem(root);
    return subjectOf(properties.text(ID.subject), properties);
  };
  const title = (data.name || data.fileName || subject()).replace(/\.(msg|eml)$/i, '');
  return { name: title && `${title}.msg`, mediaType: 'application/vnd.ms-outlook', bytes: writeCompoundFile(root) };
}

function olePart(name: string, object: Storage, properties: Properties): Part {
  const file = fileOfOleObject(object, properties.decodeAnsi);
  return { ...file, name: file.name || name, mediaType: undefined };
}

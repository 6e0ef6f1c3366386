import { readCompoundFile } from '../compound-file/read-compound-file.ts';
import type { Storage } from '../compound-file/storage.ts';
import { integerProperty, type MapiAttachment, type Property } from './item.ts';
import { ATTACH_METHOD, ID, TYPE } from './tags.ts';

/** TNEF and PST hold an OLE object as the bytes of a compound file. Anything else is attached as the bytes it is. */
export function objectAttachment(properties: Property[], bytes: Buffer, cut = false): MapiAttachment {
  const oleObject = cut ? undefined : soundStorage(bytes);
  if (oleObject) return { properties: [...properties, integerProperty(ID.attachMethod, ATTACH_METHOD.ole)], oleObject };
  const data = { id: ID.attachData, type: TYPE.binary, value: bytes, cut };
  return { properties: [...properties, integerProperty(ID.attachMethod, ATTACH_METHOD.byValue), data] };
}

function soundStorage(bytes: Buffer): Storage | undefined {
  try {
    const { root, fault } = readCompoundFile(bytes);
    return fault ? undefined : root;
  } catch {
    return undefined;
  }
}

import { emptyStorage, type Storage, streamOf } from '../compound-file/storage.ts';
import { UTF_8 } from '../mapi/code-pages.ts';
import { ID, TYPE } from '../mapi/tags.ts';
import { Properties } from './properties.ts';
import type { StoredItem } from './stored-item.ts';
import { MSG_CLASS_ID, NAME_STORAGE, PROPERTY_TABLE, ROW_BYTES, TABLE_HEADER_BYTES, tableRow } from './structure.ts';

/** An attached item has no table of names, and often no code page. To stand alone it takes its parent's. */
export function standaloneItem(attached: Storage, parent: StoredItem): Storage {
  const table = attached.streams.get(PROPERTY_TABLE)?.read() ?? Buffer.alloc(0);
  // A few writers give an attached item the longer header of a file.
  const headerBytes = table.length % ROW_BYTES === 0 ? TABLE_HEADER_BYTES.file : TABLE_HEADER_BYTES.attachedItem;
  const header = Buffer.alloc(TABLE_HEADER_BYTES.file);
  table.copy(header, 0, 0, headerBytes);
  const own = new Properties(attached, headerBytes, parent.properties.decodeAnsi);

  const rows: Buffer[] = [header];
  if (parent.codePage !== undefined && own.integer(ID.codePage) === undefined) {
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

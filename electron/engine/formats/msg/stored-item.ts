import type { Storage } from '../compound-file/storage.ts';
import { ansiCodePage, decodeAnsi } from '../mapi/code-pages.ts';
import { ID } from '../mapi/tags.ts';
import { Properties } from './properties.ts';
import { ATTACHMENT_PREFIX, RECIPIENT_PREFIX, TABLE_HEADER_BYTES } from './structure.ts';

/** The item at the top of a .msg file. */
export interface StoredItem {
  properties: Properties;
  recipients: Properties[];
  attachments: Properties[];
  /** Of its 8-bit strings. */
  codePage: number | undefined;
  internetCodePage: number | undefined;
}

export function storedItem(root: Storage): StoredItem {
  const decode = (bytes: Buffer): string => decodeAnsi(bytes, codePage, internetCodePage);
  const properties = new Properties(root, TABLE_HEADER_BYTES.file, decode);
  const internetCodePage = properties.integer(ID.internetCodePage);
  const codePage = ansiCodePage((id) => properties.integer(id));

  const storages = Array.from(root.storages, ([name, storage]) => ({ name: name.toLowerCase(), storage }));
  storages.sort((a, b) => (a.name < b.name ? -1 : 1));
  const children = (prefix: string): Properties[] =>
    storages
      .filter(({ name }) => name.startsWith(prefix))
      .map(({ storage }) => new Properties(storage, TABLE_HEADER_BYTES.child, decode));
  return {
    properties,
    recipients: children(RECIPIENT_PREFIX),
    attachments: children(ATTACHMENT_PREFIX),
    codePage,
    internetCodePage,
  };
}

import { writeCompoundFile } from '../../electron/engine/formats/compound-file/write-compound-file.ts';
import {
  integerProperty,
  type MapiAttachment,
  type MapiItem,
  type Property,
  textProperty,
} from '../../electron/engine/formats/mapi/item.ts';
import { NameTable } from '../../electron/engine/formats/mapi/names.ts';
import { ID, PROPERTY_SET, TYPE } from '../../electron/engine/formats/mapi/tags.ts';
import type { NumberedProperty } from '../../electron/engine/formats/pst/heap.ts';
import { binaryProperty, buildItem, type MsgSpec, words32 } from './msg-fixture.ts';
import { PstBlocks, type PstNode, type PstVariant } from './pst-blocks.ts';
import { PstHeap } from './pst-heap.ts';

export interface FolderSpec {
  /** Bytes are a name in an ANSI code page. */
  name: string | Buffer;
  messages?: MsgSpec[];
  folders?: FolderSpec[];
}

export interface PstSpec extends Omit<FolderSpec, 'name'> {
  variant?: PstVariant;
  encoding?: 'none' | 'permute' | 'cyclic';
  /** May spoil the blocks and nodes before they are laid out. */
  tamper?: (file: PstBlocks, messages: PstNode[]) => void;
}

const NODE = { store: 0x21, names: 0x61, rootFolder: 0x122, attachments: 0x671, recipients: 0x692 };
const NODE_TYPE = { folder: 0x02, message: 0x04, attachment: 0x05, subfolders: 0x0d, contents: 0x0e, hidden: 0x0f };

/** An Outlook data file whose messages and folders lie in "Top of Personal Folders". */
export function buildPst(spec: PstSpec = {}): Buffer {
  const file = new PstBlocks(spec.variant ?? 'unicode', spec.encoding ?? 'permute');
  const names = new NameTable();
  const messages: PstNode[] = [];
  let lastIndex = 0x400;
  const newId = (type: number) => (++lastIndex << 5) | type;
  const numbered = (properties: Property[]): NumberedProperty[] =>
    properties.map((each) => ({ ...each, id: typeof each.id === 'number' ? each.id : (names.idOf(each.id) ?? 0) }));
  const listing = (id: number, rowIds: number[]) =>
    new PstHeap(file).asTable(
      id,
      rowIds.map((rowId) => ({ id: rowId, properties: [] })),
    );

  function itemNode(id: number, item: MapiItem): PstNode {
    const heap = new PstHeap(file);
    const attached = item.attachments.map((each) =>
      heap.addSubnode(NODE_TYPE.attachment, (subnodeId) => attachmentNode(subnodeId, each)),
    );
    const recipients = item.recipients.map((properties, index) => ({
      id: index + 1,
      properties: numbered(properties),
    }));
    heap.subnodes.push(new PstHeap(file).asTable(NODE.recipients, recipients));
    if (attached.length > 0) heap.subnodes.push(listing(NODE.attachments, attached));
    return heap.asProperties(id, numbered(item.properties));
  }

  function attachmentNode(id: number, { properties, item, oleObject }: MapiAttachment): PstNode {
    const heap = new PstHeap(file);
    const objectId = item
      ? heap.addSubnode(NODE_TYPE.message, (subnodeId) => itemNode(subnodeId, item))
      : oleObject && heap.addBytes(writeCompoundFile(oleObject));
    const object = objectId ? [{ id: ID.attachData, type: TYPE.object, value: words32(objectId, 0) }] : [];
    return heap.asProperties(id, numbered([...properties, ...object]));
  }

  function addFolder(id: number, parent: number, folder: FolderSpec): number {
    const subfolders = (folder.folders ?? []).map((inner) => addFolder(newId(NODE_TYPE.folder), id, inner));
    const contents = (folder.messages ?? []).map((message) => {
      const node = { ...itemNode(newId(NODE_TYPE.message), buildItem(message)), parent: id };
      messages.push(node);
      file.nodes.push(node);
      return node.id;
    });
    const name = Buffer.isBuffer(folder.name)
      ? { id: ID.displayName, type: TYPE.ansi, value: folder.name }
      : textProperty(ID.displayName, folder.name);
    const sibling = (type: number) => (id & ~0x1f) | type;
    file.nodes.push(
      { ...new PstHeap(file).asProperties(id, numbered([name, integerProperty(0x3602, contents.length)])), parent },
      listing(sibling(NODE_TYPE.subfolders), subfolders),
      listing(sibling(NODE_TYPE.contents), contents),
      listing(sibling(NODE_TYPE.hidden), []),
    );
    return id;
  }

  const topId = ((lastIndex + 1) << 5) | NODE_TYPE.folder;
  addFolder(NODE.rootFolder, NODE.rootFolder, { name: '', folders: [{ ...spec, name: 'Top of Personal Folders' }] });
  const topEntryId = binaryProperty(0x35e0, Buffer.concat([Buffer.alloc(20), words32(topId)]));
  // Other readers take a table of names with an empty stream for a damaged one.
  names.idOf({ set: PROPERTY_SET.common, key: 'Generated' });
  const nameStreams = Array.from(names.streams(), ([id, bytes]) => binaryProperty(id, bytes));
  file.nodes.push(
    new PstHeap(file).asProperties(
      NODE.store,
      numbered([textProperty(ID.displayName, 'Personal Folders'), topEntryId]),
    ),
    new PstHeap(file).asProperties(NODE.names, numbered(nameStreams)),
  );
  spec.tamper?.(file, messages);
  return file.finish();
}

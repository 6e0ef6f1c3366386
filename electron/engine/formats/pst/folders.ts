import { Recent } from '../../recent.ts';
import { decodeAnsi } from '../mapi/code-pages.ts';
import { isDamage } from '../mapi/damage.ts';
import { valueIn } from '../mapi/item.ts';
import { ID, TYPE } from '../mapi/tags.ts';
import { type Database, Reading } from './database.ts';
import { Heap, type NumberedProperty } from './heap.ts';

const STORE_NODE = 0x21;
const ROOT_FOLDER = 0x122;
const TOP_FOLDER_ENTRY_ID = 0x35e0;
const OST_TOP_FOLDER = 'IPM_SUBTREE';
const DEEPEST_FOLDER = 64;
const CACHED_FOLDERS = 4096;
const LONGEST_NAME_BYTES = 1024;

interface Folder {
  name: Buffer;
  isUnicode: boolean;
  parentId: number;
}

/** Names the folders above a message. One that is damaged is left out: its messages matter more than its name. */
export class Folders {
  readonly #folders = new Recent<Folder>(CACHED_FOLDERS);
  #topId: number | undefined;

  constructor(private readonly database: Database) {}

  /** As Outlook shows it: without the top folder, unless that is all there is. Folders declare no code page. */
  async pathOf(folderId: number, codePage: number | undefined): Promise<string[]> {
    this.#topId ??= await this.#findTop();
    const path: string[] = [];
    const seen = new Set([0, ROOT_FOLDER]);
    for (let id = folderId; !seen.has(id) && seen.size < DEEPEST_FOLDER; ) {
      seen.add(id);
      const folder = await this.#folders.get(id, () => this.#load(id));
      const name = folder.isUnicode ? folder.name.toString('utf16le') : decodeAnsi(folder.name, codePage);
      const isTop = id === this.#topId || name === OST_TOP_FOLDER;
      if (name && !(isTop && path.length > 0)) path.unshift(name);
      id = isTop ? 0 : folder.parentId;
    }
    return path;
  }

  async #findTop(): Promise<number> {
    const entryId = valueIn((await this.#read(STORE_NODE)).properties, TOP_FOLDER_ENTRY_ID);
    return entryId && entryId.length >= 4 ? entryId.readUInt32LE(entryId.length - 4) : 0;
  }

  async #load(id: number): Promise<Folder> {
    const { properties, parentId } = await this.#read(id);
    const bytes = valueIn(properties, ID.displayName)?.subarray(0, LONGEST_NAME_BYTES) ?? Buffer.alloc(0);
    const isUnicode = properties.some((each) => each.id === ID.displayName && each.type === TYPE.unicode);
    return { name: Buffer.from(bytes), isUnicode, parentId };
  }

  async #read(id: number): Promise<{ properties: NumberedProperty[]; parentId: number }> {
    let parentId = 0;
    try {
      const node = await this.database.node(id);
      parentId = node?.parentId ?? 0;
      const heap = node && (await Heap.open(new Reading(this.database), node));
      return { properties: (await heap?.properties()) ?? [], parentId };
    } catch (error) {
      if (!isDamage(error)) throw error;
      return { properties: [], parentId };
    }
  }
}

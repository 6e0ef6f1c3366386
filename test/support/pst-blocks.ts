// The lowest layer of a generated PST, from MS-PST 2.2: blocks, the two indexes and the header.
import { deflateSync } from 'node:zlib';
import { checksum } from '../../electron/engine/formats/mapi/item.ts';
import { decodeBlock, ENCODING } from '../../electron/engine/formats/pst/encoding.ts';
import { words16, words32 } from './msg-fixture.ts';

/** `ost` is the layout of Outlook 2013 and later, with 4 KiB pages and deflated blocks. */
export type PstVariant = 'ansi' | 'unicode' | 'ost';

export interface PstNode {
  id: number;
  data: number;
  subnodes: number;
  parent?: number;
}

const LAYOUTS = {
  ansi: { version: 14, word: 4, page: 512, entries: 496, alignment: 64, blockData: 8180 },
  unicode: { version: 23, word: 8, page: 512, entries: 488, alignment: 64, blockData: 8176 },
  ost: { version: 36, word: 8, page: 4096, entries: 4056, alignment: 512, blockData: 65_512 },
};
const FIRST_OFFSET = 0x4800;
const PAGE_TYPE = { blocks: 0x80, nodes: 0x81 };
/** Far fewer than fit, so that small fixtures have trees of every depth. */
const TREE_BLOCK_ENTRIES = 40;
const UNPERMUTE = decodeBlock(Buffer.from(Array.from({ length: 256 }, (_, byte) => byte)), ENCODING.permute, 0);
const PERMUTE = UNPERMUTE.map((_, byte) => UNPERMUTE.indexOf(byte));

export class PstBlocks {
  readonly variant: PstVariant;
  readonly layout: (typeof LAYOUTS)[PstVariant];
  readonly blocks = new Map<number, Buffer>();
  readonly nodes: PstNode[] = [];
  readonly #encoding: number;
  readonly #pieces: Buffer[] = [];
  #offset = FIRST_OFFSET;
  #lastId = 0;

  constructor(variant: PstVariant, encoding: keyof typeof ENCODING) {
    this.variant = variant;
    this.layout = LAYOUTS[variant];
    this.#encoding = ENCODING[encoding];
  }

  /** Returns the id of the one block, or of a tree over all of them. */
  addData(pieces: Buffer[]): number {
    let level = pieces.map((piece) => ({ id: this.#add(piece, false), size: piece.length }));
    for (let depth = 1; level.length > 1; depth++) {
      level = groupsOf(level, depth === 1 ? TREE_BLOCK_ENTRIES : 1000).map((group) => {
        const size = group.reduce((sum, each) => sum + each.size, 0);
        const ids = this.words(...group.map(({ id }) => id));
        return {
          id: this.#add(Buffer.concat([Buffer.of(1, depth), words16(group.length), words32(size), ids]), true),
          size,
        };
      });
    }
    return level[0]?.id ?? 0;
  }

  addSubnodes(nodes: PstNode[]): number {
    const block = (level: number, rows: number[][]) => {
      const header = Buffer.concat([Buffer.of(2, level), words16(rows.length)], this.layout.word);
      return this.#add(Buffer.concat([header, this.words(...rows.flat())]), true);
    };
    const rows = nodes.toSorted((a, b) => a.id - b.id).map(({ id, data, subnodes }) => [id, data, subnodes]);
    const leaves = groupsOf(rows, TREE_BLOCK_ENTRIES).map((group) => [group[0][0], block(0, group)]);
    return leaves.length > 1 ? block(1, leaves) : (leaves[0]?.[1] ?? 0);
  }

  words(...numbers: number[]): Buffer {
    return words32(...numbers.flatMap((number) => (this.layout.word === 8 ? [number, 0] : [number])));
  }

  /** The indexes come before the blocks they list, so that a file cut short still has them. */
  finish(): Buffer {
    const { word, page, entries } = this.layout;
    const pagesFor = (count: number, entryBytes: number): number => {
      const pages = Math.ceil(count / Math.floor(entries / entryBytes));
      return pages + (pages > 1 ? pagesFor(pages, 3 * word) : 0);
    };
    const firstPage = Math.ceil(FIRST_OFFSET / page) * page;
    this.#offset = firstPage + page * (pagesFor(this.blocks.size, 3 * word) + pagesFor(this.nodes.length, 4 * word));
    const blockEntries = Array.from(this.blocks, ([id, data]) => this.#placeBlock(id, data));
    const blocks = this.#pieces.splice(0);
    const size = this.#offset;

    this.#offset = firstPage;
    const nodeEntries = this.nodes
      .toSorted((a, b) => a.id - b.id)
      .map(({ id, data, subnodes, parent = 0 }) => this.words(id, data, subnodes, parent));
    const roots = [this.#placeTree(nodeEntries, PAGE_TYPE.nodes), this.#placeTree(blockEntries, PAGE_TYPE.blocks)];
    return Buffer.concat([Buffer.concat([this.#header(size, roots)], firstPage), ...this.#pieces, ...blocks]);
  }

  #add(data: Buffer, internal: boolean): number {
    this.#lastId += 4;
    const id = this.#lastId + (internal ? 2 : 0);
    this.blocks.set(id, data);
    return id;
  }

  #place(bytes: Buffer): number {
    this.#pieces.push(bytes);
    this.#offset += bytes.length;
    return this.#offset - bytes.length;
  }

  #placeBlock(id: number, data: Buffer): Buffer {
    const isOst = this.variant === 'ost';
    const encoded = id & 2 ? data : this.#encode(data, id);
    const deflated = isOst ? deflateSync(encoded) : encoded;
    const stored = deflated.length < encoded.length ? deflated : encoded;
    const trailer = this.#trailer(words16(stored.length), id, checksum(stored), words16(2, data.length, 0, 0));
    const length = Math.ceil((stored.length + trailer.length) / this.layout.alignment) * this.layout.alignment;
    const offset = this.#place(Buffer.concat([stored, Buffer.alloc(length - stored.length - trailer.length), trailer]));
    const sizes = isOst ? words16(stored.length, data.length, 2) : words16(stored.length, 2);
    return Buffer.concat([this.words(id, offset), sizes], 3 * this.layout.word);
  }

  #encode(data: Buffer, id: number): Buffer {
    // The cyclic encoding is its own inverse.
    if (this.#encoding !== ENCODING.permute) return decodeBlock(data, this.#encoding, id);
    return Buffer.from(data.map((byte) => PERMUTE[byte]));
  }

  #trailer(start: Buffer, id: number, crc: number, ostEnd: Buffer): Buffer {
    const mixed = this.#offset ^ id;
    const signature = words16((mixed >>> 16) ^ mixed);
    if (this.variant === 'ansi') return Buffer.concat([start, signature, words32(id, crc)]);
    return Buffer.concat([start, signature, words32(crc, id, 0), ...(this.variant === 'ost' ? [ostEnd] : [])]);
  }

  /** Returns the id and offset of the root page. */
  #placeTree(entries: Buffer[], type: number, level = 0): Buffer {
    const { word, entries: room } = this.layout;
    const most = Math.floor(room / entries[0].length);
    const pages = groupsOf(entries, most).map((group) => {
      const counts = this.variant === 'ost' ? words16(group.length, most) : Buffer.of(group.length, most);
      const padding = Buffer.alloc({ ansi: 0, unicode: 4, ost: 10 }[this.variant]);
      const body = Buffer.concat([Buffer.concat(group, room), counts, Buffer.of(group[0].length, level), padding]);
      this.#lastId += 4;
      const trailer = this.#trailer(Buffer.of(type, type), this.#lastId, checksum(body), Buffer.alloc(8));
      const offset = this.#place(Buffer.concat([body, trailer]));
      return Buffer.concat([group[0].subarray(0, word), this.words(this.#lastId, offset)]);
    });
    return pages.length > 1 ? this.#placeTree(pages, type, level + 1) : pages[0].subarray(word);
  }

  #header(size: number, roots: Buffer[]): Buffer {
    const isAnsi = this.variant === 'ansi';
    const header = Buffer.alloc(564);
    header.write(this.variant === 'ost' ? '!BDN\0\0\0\0SO' : '!BDN\0\0\0\0SM', 'latin1');
    Buffer.concat([words16(this.layout.version, 19), Buffer.of(1, 1)]).copy(header, 10);
    Buffer.concat([this.words(size, 0, 0, 0), ...roots]).copy(header, isAnsi ? 168 : 184);
    Buffer.of(0x80, this.#encoding).copy(header, isAnsi ? 460 : 512);
    header.writeUInt32LE(checksum(header.subarray(8, 479)), 4);
    if (!isAnsi) header.writeUInt32LE(checksum(header.subarray(8, 524)), 524);
    return header;
  }
}

export function groupsOf<Value>(values: Value[], size: number): Value[][] {
  return Array.from({ length: Math.ceil(values.length / size) }, (_, index) =>
    values.slice(index * size, (index + 1) * size),
  );
}

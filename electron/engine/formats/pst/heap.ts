// The middle layer of MS-PST: a node's data is a heap, which holds either one set of properties or a table of them.
import { Damage } from '../mapi/damage.ts';
import { type Property, unterminated } from '../mapi/item.ts';
import { fixedBytes, MULTIPLE, TYPE } from '../mapi/tags.ts';
import { recordsOf } from './b-tree.ts';
import { NODE_TYPE, type Node, nodeType, type Reading } from './database.ts';

const SIGNATURE = { heap: 0xec, properties: 0xbc, table: 0x7c, tree: 0xb5 } as const;
const DEEPEST_TREE = 8;
const DAMAGED = 'its list of properties is damaged';

/** A property as a PST holds it, where a named one has only a number. */
export interface NumberedProperty extends Property {
  id: number;
}

export class Heap {
  #subnodes: Promise<Map<number, Node>> | undefined;

  static async open(reading: Reading, node: Node): Promise<Heap> {
    return new Heap(reading, node, await reading.data(node.dataBlock));
  }

  private constructor(
    private readonly reading: Reading,
    private readonly node: Node,
    private readonly pages: Buffer[],
  ) {}

  subnodes(): Promise<Map<number, Node>> {
    this.#subnodes ??= this.reading.subnodes(this.node.subnodeBlock);
    return this.#subnodes;
  }

  async properties(): Promise<NumberedProperty[]> {
    const tree = this.#root(SIGNATURE.properties);
    const levels = tree.readUInt8(3);
    if (tree[0] !== SIGNATURE.tree || levels > DEEPEST_TREE) throw new Damage(DAMAGED);
    const properties: NumberedProperty[] = [];
    for (const record of this.#leaves(tree.readUInt32LE(4), levels)) {
      await this.#readCell(record.readUInt16LE(0), record.readUInt16LE(2), record.subarray(4), properties);
    }
    return properties;
  }

  async rows(): Promise<NumberedProperty[][]> {
    const info = this.#root(SIGNATURE.table);
    const presenceOffset = info.readUInt16LE(6);
    const rowBytes = info.readUInt16LE(8);
    const columns = recordsOf(info.subarray(22), 8).slice(0, info.readUInt8(1));
    if (rowBytes === 0 || columns.length === 0) throw new Damage(DAMAGED);

    const rows: NumberedProperty[][] = [];
    for (const block of await this.#blocks(info.readUInt32LE(14))) {
      for (const row of recordsOf(block, rowBytes)) {
        const properties: NumberedProperty[] = [];
        this.reading.spendValues(2);
        for (const column of columns) {
          const bit = column.readUInt8(7);
          if (!(row.readUInt8(presenceOffset + (bit >> 3)) & (0x80 >> (bit & 7)))) continue;
          const start = column.readUInt16LE(4);
          const cell = row.subarray(start, start + column.readUInt8(6));
          this.reading.spendValues(1);
          await this.#readCell(column.readUInt16LE(2), column.readUInt16LE(0), cell, properties);
        }
        rows.push(properties);
      }
    }
    return rows;
  }

  #root(signature: number): Buffer {
    const [first] = this.pages;
    if (first?.[2] !== SIGNATURE.heap || first[3] !== signature) throw new Damage(DAMAGED);
    return this.#allocation(first.readUInt32LE(4));
  }

  #leaves(heapId: number, levels: number): Buffer[] {
    if (heapId === 0) return [];
    const records = recordsOf(this.#allocation(heapId), levels === 0 ? 8 : 6);
    this.reading.spendValues(records.length);
    return levels === 0 ? records : records.flatMap((record) => this.#leaves(record.readUInt32LE(2), levels - 1));
  }

  /** A cell holds the value if that fits, and otherwise says where it is. A value that cannot be read is left out. */
  async #readCell(id: number, type: number, cell: Buffer, properties: NumberedProperty[]): Promise<void> {
    if (type < TYPE.short) return;
    const size = type === TYPE.boolean ? 1 : fixedBytes(type);
    if (size && !(type & MULTIPLE) && size <= cell.length) {
      properties.push({ id, type, value: cell.subarray(0, size) });
      return;
    }
    try {
      const blocks = await this.#blocks(cell.readUInt32LE());
      const bytes = blocks.length === 1 && blocks[0] ? blocks[0] : Buffer.concat(blocks);
      const isList = type & MULTIPLE && !fixedBytes(type);
      properties.push({ id, type, value: isList ? this.#list(bytes, type) : unterminated(bytes, type) });
    } catch (error) {
      this.reading.passOver(error);
    }
  }

  /** A count, where each value starts, and the values. */
  #list(bytes: Buffer, type: number): Buffer[] {
    const length = bytes.length === 0 ? 0 : bytes.readUInt32LE();
    if (length * 4 > bytes.length) throw new Damage(DAMAGED);
    this.reading.spendValues(length);
    const startOf = (index: number): number => (index < length ? bytes.readUInt32LE(4 + 4 * index) : bytes.length);
    return Array.from({ length }, (_, index) => {
      if (startOf(index) > startOf(index + 1)) throw new Damage(DAMAGED);
      return unterminated(bytes.subarray(startOf(index), startOf(index + 1)), type);
    });
  }

  /** Small things are in the heap, and large ones are nodes of their own. */
  async #blocks(heapOrNodeId: number): Promise<Buffer[]> {
    if (heapOrNodeId === 0) return [];
    if (nodeType(heapOrNodeId) === NODE_TYPE.heap) return [this.#allocation(heapOrNodeId)];
    const node = (await this.subnodes()).get(heapOrNodeId);
    if (!node) throw new Damage('one of its values is missing');
    return this.reading.data(node.dataBlock);
  }

  #allocation(heapId: number): Buffer {
    const indexBits = this.reading.variant.isLarge ? 14 : 11;
    const index = (heapId >>> 5) & ((1 << indexBits) - 1);
    const page = this.pages[heapId >>> (5 + indexBits)];
    if (!page) throw new Damage(DAMAGED);
    const map = page.readUInt16LE();
    if (index === 0 || index > page.readUInt16LE(map)) throw new Damage(DAMAGED);
    const bytes = page.subarray(page.readUInt16LE(map + 2 + 2 * index), page.readUInt16LE(map + 4 + 2 * index));
    this.reading.spend(bytes.length);
    return bytes;
  }
}

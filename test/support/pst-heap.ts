// The middle layer of a generated PST, from MS-PST 2.3: one node's heap, holding properties or a table.

import { fixedBytes, MULTIPLE, TYPE } from '../../electron/engine/formats/mapi/tags.ts';
import type { NumberedProperty } from '../../electron/engine/formats/pst/heap.ts';
import { words16, words32 } from './msg-fixture.ts';
import { groupsOf, type PstBlocks, type PstNode } from './pst-blocks.ts';

const LARGEST_ALLOCATION = 3580;
const PAGE_ROOM = 7000;
const TREE_RECORDS = 100;
const ROW_ID = 0x67f2;

export class PstHeap {
  readonly subnodes: PstNode[] = [];
  readonly #file: PstBlocks;
  readonly #pages: Buffer[][] = [[]];

  constructor(file: PstBlocks) {
    this.#file = file;
  }

  /** Returns the id of a new node below this one. */
  addSubnode(type: number, make: (id: number) => PstNode): number {
    const node = make(((0x400 + this.subnodes.length) << 5) | type);
    this.subnodes.push(node);
    return node.id;
  }

  addBytes(bytes: Buffer, pieceBytes = this.#file.layout.blockData): number {
    const length = Math.ceil(bytes.length / pieceBytes);
    const pieces = Array.from({ length }, (_, index) => bytes.subarray(index * pieceBytes, (index + 1) * pieceBytes));
    return this.addSubnode(0x1f, (id) => ({ id, data: this.#file.addData(pieces), subnodes: 0 }));
  }

  asProperties(id: number, properties: NumberedProperty[]): PstNode {
    const records = properties
      .toSorted((a, b) => a.id - b.id)
      .map((property) => Buffer.concat([words16(property.id, property.type), this.#cell(property, 4)], 8));
    return this.#finish(id, 0xbc, this.#tree(records, 2, 6));
  }

  asTable(id: number, rows: { id: number; properties: NumberedProperty[] }[]): PstNode {
    const own = (rowId: number) =>
      [ROW_ID, ROW_ID + 1].map((tag) => ({ id: tag, type: TYPE.integer, value: words32(rowId) }));
    const types = new Map([...own(0), ...rows.flatMap((row) => row.properties)].map((each) => [each.id, each.type]));
    let cellBytes = 0;
    const columns = Array.from(types, ([tag, type], bit) => {
      const size = inlineBytes(type, 8) === 8 ? 8 : 4;
      cellBytes += size;
      return { tag, type, bit, size, offset: cellBytes - size };
    });
    const rowBytes = cellBytes + Math.ceil(columns.length / 8);

    const matrix = Buffer.alloc(rows.length * rowBytes);
    for (const [index, row] of rows.entries()) {
      for (const { tag, bit, offset } of columns) {
        const property = [...own(row.id), ...row.properties].find((each) => each.id === tag);
        if (!property) continue;
        this.#cell(property, 8).copy(matrix, index * rowBytes + offset);
        matrix[index * rowBytes + cellBytes + (bit >> 3)] |= 0x80 >> (bit & 7);
      }
    }
    const indexBytes = this.#file.variant === 'ansi' ? 2 : 4;
    const rowIndex = this.#tree(
      rows.map((row, index) => words32(row.id, index).subarray(0, 4 + indexBytes)),
      4,
      indexBytes,
    );
    const info = Buffer.concat([
      Buffer.of(0x7c, columns.length),
      words16(cellBytes, cellBytes, cellBytes, rowBytes),
      words32(rowIndex, this.#store(matrix, Math.floor(this.#file.layout.blockData / rowBytes) * rowBytes), 0),
      ...columns
        .toSorted((a, b) => a.tag - b.tag)
        .flatMap(({ tag, type, bit, size, offset }) => [words16(type, tag, offset), Buffer.of(size, bit)]),
    ]);
    return this.#finish(id, 0x7c, this.#allocate(info));
  }

  #cell({ type, value }: NumberedProperty, room: number): Buffer {
    if (!Array.isArray(value)) return inlineBytes(type, room) ? value : words32(this.#store(value));
    let start = 4 + 4 * value.length;
    const starts = value.map((element) => {
      start += element.length;
      return start - element.length;
    });
    return words32(this.#store(Buffer.concat([words32(value.length, ...starts), ...value])));
  }

  #store(bytes: Buffer, pieceBytes?: number): number {
    if (bytes.length === 0) return 0;
    return bytes.length > LARGEST_ALLOCATION ? this.addBytes(bytes, pieceBytes) : this.#allocate(bytes);
  }

  #allocate(bytes: Buffer): number {
    const used = this.#pages[this.#pages.length - 1].reduce((sum, each) => sum + each.length + 2, 0);
    if (used + bytes.length > PAGE_ROOM) this.#pages.push([]);
    const page = this.#pages.length - 1;
    return (page << (this.#file.variant === 'ost' ? 19 : 16)) | (this.#pages[page].push(bytes) << 5);
  }

  #tree(records: Buffer[], keyBytes: number, valueBytes: number): number {
    let levels = 0;
    let top = records;
    for (; top.length > TREE_RECORDS; levels++) {
      top = groupsOf(top, TREE_RECORDS).map((group) =>
        Buffer.concat([group[0].subarray(0, keyBytes), words32(this.#allocate(Buffer.concat(group)))]),
      );
    }
    const root = this.#store(Buffer.concat(top));
    return this.#allocate(Buffer.concat([Buffer.of(0xb5, keyBytes, valueBytes, levels), words32(root)]));
  }

  #finish(id: number, signature: number, root: number): PstNode {
    const pages = this.#pages.map((allocations, index) => {
      const fillLevels = Buffer.alloc(index % 128 === 8 ? 64 : 0);
      const header = index === 0 ? Buffer.concat([Buffer.of(0xec, signature), words32(root, 0)]) : fillLevels;
      const starts = [2 + header.length];
      for (const allocation of allocations) starts.push(starts[starts.length - 1] + allocation.length);
      const end = starts[starts.length - 1];
      const map = words16(allocations.length, 0, ...starts);
      return Buffer.concat([words16(end + (end % 2)), header, ...allocations, Buffer.alloc(end % 2), map]);
    });
    return { id, data: this.#file.addData(pages), subnodes: this.#file.addSubnodes(this.subnodes) };
  }
}

function inlineBytes(type: number, room: number): number {
  const size = type & MULTIPLE ? 0 : (fixedBytes(type) ?? 0);
  return size <= room ? size : 0;
}

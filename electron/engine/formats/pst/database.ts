// The lowest layer of MS-PST. Nodes have data and may have nodes of their own; both are kept in trees of blocks.
import { inflateSync } from 'node:zlib';
import type { Content } from '../../bytes/content.ts';
import { LIMITS } from '../../limits.ts';
import { causeOf, Damage, TOO_LARGE, ValueAllowance } from '../mapi/damage.ts';
import { checksum } from '../mapi/item.ts';
import { BTree, CUT_SHORT, recordsOf } from './b-tree.ts';
import { decodeBlock } from './encoding.ts';
import { type Header, type Variant, wordAt } from './header.ts';

const INTERNAL_BIT = 2;
const BLOCK_KIND = { dataTree: 1, subnodeTree: 2 } as const;
const BLOCK_ALIGNMENT = 64;
const LARGEST_BLOCK_BYTES = 64 * 1024;
/** In bytes, what a block and a value count for at least, so that a multitude of empty ones is not free. */
const LEAST_BLOCK_COST = 1024;
const VALUE_COST = 128;
const BROKEN_TREE = 'its blocks are linked wrongly';

export const NODE_TYPE = { heap: 0x00, message: 0x04, attachment: 0x05 } as const;

export function nodeType(nodeId: number): number {
  return nodeId & 0x1f;
}

export interface Node {
  id: number;
  dataBlock: number;
  subnodeBlock: number;
}

export interface TopNode extends Node {
  parentId: number;
}

export class Database {
  readonly nodes: BTree;
  readonly blocks: BTree;
  /** Blocks may be shared, so a small file can stand for an endless amount. */
  bytesLeft: number;

  constructor(
    readonly content: Content,
    readonly header: Header,
  ) {
    const { variant } = header;
    this.nodes = new BTree(content, variant, header.nodeTree, (entry) => entry.readUInt32LE());
    this.blocks = new BTree(content, variant, header.blockTree, (entry) => blockKey(wordAt(entry, 0, variant)));
    this.bytesLeft = Math.max(LIMITS.unpackedBytesFloor, content.size * LIMITS.unpackedBytesFactor);
  }

  async node(id: number): Promise<TopNode | undefined> {
    const entry = await this.nodes.find(id);
    return entry && this.topNodeOf(entry);
  }

  topNodeOf(entry: Buffer): TopNode {
    const { variant } = this.header;
    const parentOffset = 3 * variant.wordBytes;
    return {
      ...nodeOf(entry, variant),
      parentId: entry.length > parentOffset + 3 ? entry.readUInt32LE(parentOffset) : 0,
    };
  }
}

/** The reading of one item, within the limits for one message. */
export class Reading {
  /** The first thing that was passed over or may be wrong, as a clause in plain words. */
  fault: string | null = null;
  readonly variant: Variant;
  readonly #values = new ValueAllowance();
  #bytesLeft = LIMITS.messageBytesInMemory;

  constructor(private readonly database: Database) {
    this.variant = database.header.variant;
  }

  /** A node's data, block by block. */
  async data(blockId: number): Promise<Buffer[]> {
    const blocks: Buffer[] = [];
    if (blockId !== 0) await this.#collectData(blockId, 3, blocks);
    return blocks;
  }

  async subnodes(blockId: number): Promise<Map<number, Node>> {
    const nodes = new Map<number, Node>();
    if (blockId !== 0) await this.#collectSubnodes(blockId, 2, nodes);
    return nodes;
  }

  /** Notes damage that spoils only a part of the item. Once a limit is reached there is no going on. */
  passOver(error: unknown): void {
    const cause = causeOf(error);
    if (this.#values.isSpent || this.database.bytesLeft <= 0) throw error;
    this.fault ??= cause;
  }

  /** Counts bytes that the item will hold. */
  spend(bytes: number): void {
    this.#checkRoom(bytes);
    this.#bytesLeft -= bytes;
    this.database.bytesLeft -= bytes;
  }

  spendValues(count: number): void {
    this.#values.spend(count);
    this.spend(count * VALUE_COST);
  }

  #checkRoom(bytes: number): void {
    if (bytes > this.#bytesLeft) throw new Damage(TOO_LARGE);
    if (this.database.bytesLeft <= 0) throw new Damage('the mailbox is over the limit for unpacked bytes');
  }

  async #collectData(blockId: number, levelAbove: number, blocks: Buffer[]): Promise<void> {
    const block = await this.#block(blockId);
    if (!(blockId & INTERNAL_BIT)) {
      blocks.push(block);
      return;
    }
    const { level, entries } = treeBlock(block, BLOCK_KIND.dataTree, levelAbove, 8, () => this.variant.wordBytes);
    this.#checkRoom(block.readUInt32LE(4));
    for (const entry of entries) await this.#collectData(wordAt(entry, 0, this.variant), level, blocks);
  }

  async #collectSubnodes(blockId: number, levelAbove: number, nodes: Map<number, Node>): Promise<void> {
    const { wordBytes } = this.variant;
    const block = await this.#block(blockId);
    const entryBytes = (level: number): number => (level === 0 ? 3 : 2) * wordBytes;
    const { level, entries } = treeBlock(block, BLOCK_KIND.subnodeTree, levelAbove, wordBytes, entryBytes);
    for (const entry of entries) {
      if (level === 0) nodes.set(entry.readUInt32LE(), nodeOf(entry, this.variant));
      else await this.#collectSubnodes(wordAt(entry, wordBytes, this.variant), level, nodes);
    }
  }

  async #block(blockId: number): Promise<Buffer> {
    const { content, blocks, header } = this.database;
    const { wordBytes, isLarge } = this.variant;
    this.spend(LEAST_BLOCK_COST);
    const entry = await blocks.find(blockKey(blockId));
    if (!entry) throw new Damage('one of its blocks is missing');
    const offset = wordAt(entry, wordBytes, this.variant);
    const size = entry.readUInt16LE(2 * wordBytes);

    // The trailer ends the block's last 64 bytes, and holds its checksum.
    const trailerBytes = 8 + wordBytes;
    const length = isLarge ? size : Math.ceil((size + trailerBytes) / BLOCK_ALIGNMENT) * BLOCK_ALIGNMENT;
    if (offset + length > content.size) throw new Damage(CUT_SHORT);
    const stored = await content.read(offset, length);
    let bytes = stored.subarray(0, size);
    if (isLarge) bytes = entry.readUInt16LE(2 * wordBytes + 2) === size ? bytes : inflated(bytes);
    else if (checksum(bytes) !== stored.readUInt32LE(length - (wordBytes === 8 ? 12 : 4))) {
      this.fault ??= 'some of its bytes fail their checksum';
    }
    this.spend(Math.max(0, bytes.length - LEAST_BLOCK_COST));
    return blockId & INTERNAL_BIT ? bytes : decodeBlock(bytes, header.encoding, blockKey(blockId));
  }
}

/** The lowest bit of a block's id is reserved. */
function blockKey(blockId: number): number {
  return blockId - (blockId % 2);
}

function nodeOf(entry: Buffer, variant: Variant): Node {
  return {
    id: entry.readUInt32LE(),
    dataBlock: wordAt(entry, variant.wordBytes, variant),
    subnodeBlock: wordAt(entry, 2 * variant.wordBytes, variant),
  };
}

/** Levels must fall on the way down, which rules out loops. */
function treeBlock(
  block: Buffer,
  kind: number,
  levelAbove: number,
  headerBytes: number,
  entryBytesAt: (level: number) => number,
): { level: number; entries: Buffer[] } {
  const level = block.readUInt8(1);
  const end = headerBytes + block.readUInt16LE(2) * entryBytesAt(level);
  if (block[0] !== kind || level >= levelAbove || end > block.length) throw new Damage(BROKEN_TREE);
  return { level, entries: recordsOf(block.subarray(headerBytes, end), entryBytesAt(level)) };
}

function inflated(bytes: Buffer): Buffer {
  if (bytes[0] !== 0x78) return bytes;
  try {
    return inflateSync(bytes, { maxOutputLength: LARGEST_BLOCK_BYTES });
  } catch {
    throw new Damage('one of its compressed blocks is damaged');
  }
}

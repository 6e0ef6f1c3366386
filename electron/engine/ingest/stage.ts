import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Item } from '../../contract/item.ts';
import type { Unflushed } from '../library/flush.ts';
import type { ItemFacts } from '../library/item-row.ts';
import { monthFolder } from '../library/layout.ts';
import { type Words, wordsOf } from '../library/search/words.ts';
import { arrange, nameOf } from './arrange.ts';
import { fingerprintOf } from './fingerprint.ts';
import { Holder, release } from './held.ts';
import type { Arrival } from './receive.ts';
import type { Scratch } from './scratch.ts';
import { type Unpacked, Unpacker } from './unpack.ts';

/** It crosses threads, as does the result. */
export interface StageJob {
  arrival: Arrival;
  scratch: Scratch;
  /** The folder to file it in; by default, that of its month. */
  folder?: string;
  /** How many items it lies within. */
  depth: number;
  /** The reason not to parse it. */
  keepWhole?: string;
}

export interface StagedItem {
  /** Its `path` is relative to the input's folder, and empty for a loose file. */
  item: Omit<Item, 'addedAt'>;
  facts: ItemFacts;
  words: Words;
}

/** An input written out in staging, in the shape it will have in the library. */
export interface Staged {
  folder: string;
  name: string;
  /** The input first, and every parent before its children. */
  items: [StagedItem, ...StagedItem[]];
  unflushed: Unflushed;
}

const UNVERIFIED =
  'It was decrypted, but nothing proves that the key was right. Check that it opens, or compare its SHA-256 with the sender’s.';
const UNFINISHED = 'Not all of its messages are stored yet. Add the mailbox again to continue.';

export async function stage({ arrival, scratch, folder, depth, keepWhole }: StageJob): Promise<Staged> {
  const found = { part: { name: arrival.name, mediaType: arrival.mediaType }, held: arrival.held };
  const root = await Unpacker.unpack(found, new Holder(scratch.spillFolder), depth, keepWhole);
  if (arrival.unverified && root.status === 'ok') {
    root.status = 'unverified';
    root.warnings.push(UNVERIFIED);
  }

  const day = new Date(root.message?.date ?? Date.now());
  const base = folder ?? monthFolder(day);
  const { name, folders, paths } = arrange(root, base.length, day);
  const unflushed: Unflushed = {
    files: [],
    folders: paths.size > 0 ? ['', ...folders].map((path) => join(scratch.entryPath, path)) : [],
  };
  for (const path of unflushed.folders) mkdirSync(path);

  function write(node: Unpacked, parentId: string | null): Staged['items'] {
    const path = paths.get(node) ?? '';
    const file = join(scratch.entryPath, path);
    release(node.held, file);
    unflushed.files.push(file);
    const staged = stagedItem(node, parentId, path);
    return [staged, ...node.children.flatMap((child) => write(child, staged.item.id))];
  }

  return { folder: base, name, items: write(root, null), unflushed };
}

function stagedItem(node: Unpacked, parentId: string | null, path: string): StagedItem {
  const { format, held, message, part } = node;
  const name = nameOf(node);
  const unfinished = format.kind === 'mailbox' && node.status !== 'partial';
  return {
    item: {
      id: crypto.randomUUID(),
      parentId,
      kind: part.isLink ? 'link' : format.kind,
      name,
      path,
      size: held.size,
      sha256: held.sha256,
      mediaType: format.mediaType,
      inline: node.inline,
      status: unfinished ? 'partial' : node.status,
      warnings: unfinished ? [UNFINISHED] : node.warnings,
      ...(message && { subject: message.subject, from: message.from?.address || null, date: message.date }),
    },
    facts: {
      senderName: message?.from?.name || null,
      contentId: part.contentId ?? part.contentLocation ?? null,
      fingerprint: parentId === null ? fingerprintOf(node) : null,
      mailboxKey: null,
      unfinished,
    },
    words: wordsOf(name, message ?? undefined),
  };
}

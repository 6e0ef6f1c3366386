import { renameSync } from 'node:fs';
import { join } from 'node:path';
import type { Chunks } from '../../bytes/content.ts';
import type { Described } from '../../ingest/describe.ts';
import { type Held, Holder, release } from '../../ingest/held.ts';
import { discardScratch, newScratch, type Scratch } from '../../ingest/scratch.ts';
import type { StagePool } from '../../ingest/stage-pool.ts';
import type { Library } from '../../library/library.ts';
import { patiently } from '../../library/patience.ts';
import { wordsOf } from '../../library/search/words.ts';
import { fileOf, type ManifestRecord } from '../archive/manifest.ts';
import { mismatch } from './archive-contents.ts';

/** What only the file itself can tell. */
export type Learned = Pick<Described, 'words'> & Pick<Described['facts'], 'senderName' | 'fingerprint'>;

/**
 * Copies a record's file to `scratch.entry`, if it has the right hash. It resolves once the bytes are read, and what it
 * resolves to settles once the file is there, so that a message is parsed while the next file is read.
 */
export async function stageRecord(
  { library, pool }: { library: Library; pool: StagePool },
  record: ManifestRecord,
  chunks: Chunks,
  scratch: Scratch,
): Promise<{ learned: Promise<Learned> }> {
  const held = await new Holder(scratch.spillFolder).hold(chunks);
  if (held.sha256 !== record.sha256 || held.size !== record.size) throw mismatch(fileOf(record));
  if (record.kind === 'message') return { learned: unpack(library, pool, record, held, scratch) };
  release(held, scratch.entryPath);
  return { learned: Promise.resolve({ words: wordsOf(record.name), senderName: null, fingerprint: null }) };
}

/** A message is unpacked as when it was first added, on a thread that a bad one may kill. Only the original is kept. */
async function unpack(
  library: Library,
  pool: StagePool,
  { name, mediaType }: ManifestRecord,
  held: Held,
  { entryPath }: Scratch,
): Promise<Learned> {
  const scratch = newScratch(library);
  try {
    const [{ item, facts, words }] = (await pool.run({ arrival: { name, mediaType, held }, scratch, depth: 0 })).items;
    patiently(() => renameSync(join(scratch.entryPath, item.path), entryPath));
    return { words, senderName: facts.senderName, fingerprint: facts.fingerprint };
  } finally {
    discardScratch(scratch);
  }
}

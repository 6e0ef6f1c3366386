import { renameSync } from 'node:fs';
import { join } from 'node:path';
import { isCardFile } from '../../../contract/card.ts';
import type { Chunks } from '../../bytes/content.ts';
import { wordsOf } from '../../catalogue/search/words.ts';
import { recognise } from '../../formats/recognise.ts';
import { type SpooledBytes, Spooler, withContent, writeSpooled } from '../../ingest/sources/spooled-bytes.ts';
import type { Described } from '../../ingest/unpack/describe.ts';
import { setTime } from '../../ingest/unpack/stage.ts';
import type { StagePool } from '../../ingest/unpack/stage-pool.ts';
import { WAIT_MS, whenFree } from '../../retry.ts';
import type { Library } from '../../storage/library.ts';
import { discardScratch, newScratch, type Scratch } from '../../storage/library.ts';
import { fileOf, type ManifestRecord } from '../manifest/manifest.ts';
import { mismatch } from './archive-contents.ts';

/** What only the file itself can tell. */
export type Learned = Pick<Described, 'words'> &
  Pick<Described['item'], 'card'> &
  Pick<Described['facts'], 'senderName' | 'fingerprint' | 'replyKeys'>;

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
  const spooled = await new Spooler(scratch.spillFolder).spool(chunks);
  if (spooled.sha256 !== record.sha256 || spooled.size !== record.size) throw mismatch(fileOf(record));
  if (record.kind === 'message') return { learned: unpack(library, pool, record, spooled, scratch) };
  // The archives of earlier releases do not say what kind of card a file is.
  const format = isCardFile(record.mediaType) && (await withContent(spooled, (content) => recognise(content, record)));
  const card = format && format.kind === 'file' ? format.card : undefined;
  writeSpooled(spooled, scratch.entryPath);
  if (record.modifiedAt) setTime(scratch.entryPath, new Date(record.modifiedAt));
  return { learned: Promise.resolve({ words: wordsOf(record.name), card, senderName: null, fingerprint: null }) };
}

/** A message is unpacked as when it was first added, on a thread that a bad one may kill. Only the original is kept. */
async function unpack(
  library: Library,
  pool: StagePool,
  { name, mediaType, modifiedAt }: ManifestRecord,
  spooled: SpooledBytes,
  { entryPath }: Scratch,
): Promise<Learned> {
  const scratch = newScratch(library);
  try {
    const [{ item, facts, words }] = (await pool.run({ arrival: { name, mediaType, spooled }, scratch, depth: 0 }))
      .items;
    whenFree(() => renameSync(join(scratch.entryPath, item.path), entryPath), WAIT_MS.newFile);
    if (modifiedAt) setTime(entryPath, new Date(modifiedAt));
    const { senderName, fingerprint, replyKeys } = facts;
    return { words, card: item.card, senderName, fingerprint, replyKeys };
  } finally {
    discardScratch(scratch);
  }
}

import { existsSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Item } from '../../contract/item.ts';
import type { Progress } from '../../contract/progress.ts';
import { scannedTextsOf } from '../catalogue/scans/pages.ts';
import { lengthOf, wordsOfText } from '../catalogue/search/words.ts';
import { type TextClaim, TextQueue } from '../catalogue/text-queue.ts';
import type { CatalogueWriter } from '../catalogue/writer.ts';
import type { Library } from '../storage/library.ts';
import type { TextResult } from './read-text.ts';
import { enclosureOf } from './stored-text.ts';
import { TEXT_LIMITS, type TextFile, type TextLimits } from './text-sink.ts';
import { type Stopped, TextThread } from './text-thread.ts';

const MOST_ATTEMPTS = 3;
const BATCH_MS = 1000;
const BATCH_CHARACTERS = 1_000_000;
const POLL_MS = 100;

export interface ReadPendingOptions {
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
  limits?: TextLimits;
  /** For a caller that comes again and again, and stops it in the end. */
  thread?: TextThread;
}

type Result = TextResult | Stopped;

/**
 * Reads the text of every file that waits for it, and waits for those that another process is reading. When aborted it
 * keeps what is done and resolves; the next call goes on from there.
 */
export async function readPendingText(library: Library, options: ReadPendingOptions = {}): Promise<void> {
  const { signal, onProgress, limits = TEXT_LIMITS } = options;
  const queue = new TextQueue(library.catalogue);
  const lastAwaited = queue.lastNumber();
  // An open window asks twice a second, and mostly nothing waits.
  if (lastAwaited === 0) return;
  const thread = options.thread ?? new TextThread(limits);
  let done = 0;

  async function read({ item: { id }, failedAttempts }: TextClaim): Promise<Result> {
    if (failedAttempts >= MOST_ATTEMPTS) return { outcome: 'died' };
    const file = library.catalogue.snapshot(() => fileToRead(library, id));
    return file && existsSync(file.path) ? thread.read(file, signal) : { outcome: 'unavailable' };
  }

  async function readBatch(): Promise<void> {
    const claims = library.write(() => queue.claim());
    const results = new Map<TextClaim, Result>();
    const total = done + queue.count();
    const end = performance.now() + BATCH_MS;
    let characters = 0;
    try {
      for (const claim of claims) {
        onProgress?.({ source: claim.item.name, unit: 'files', done, total });
        const result = await read(claim);
        if (signal?.aborted && result.outcome === 'unavailable') break;
        results.set(claim, result);
        done += 1;
        characters += 'words' in result ? lengthOf(result.words) : 0;
        if (signal?.aborted || performance.now() > end || characters > BATCH_CHARACTERS) break;
      }
    } finally {
      library.write(({ writer }) => {
        const finished = claims.flatMap((claim) => {
          const result = results.get(claim);
          const isOurs = queue.unclaim(claim, { failed: result?.outcome === 'died' });
          if (isOurs && result?.outcome === 'unavailable') queue.postpone(claim);
          return isOurs && result && isFinal(claim, result) ? { item: library.items.get(claim.item.id), result } : [];
        });
        store(writer, finished);
      });
    }
  }

  try {
    while (!signal?.aborted) {
      if (queue.hasUnclaimed()) await thread.start().then(readBatch);
      else if (queue.count(lastAwaited) > 0) await sleep(POLL_MS);
      else break;
    }
  } finally {
    if (!options.thread) await thread.stop();
  }
}

function fileToRead(library: Library, id: string): TextFile | undefined {
  const item = library.items.find(id);
  if (!item) return undefined;
  return {
    path: library.locationOf(item),
    mediaType: item.mediaType,
    enclosure: enclosureOf(library, item),
    scannedTexts: item.scan && scannedTextsOf(library.catalogue, id),
  };
}

/** A file that killed the thread gets another try, as the memory may have gone to other work in this process. */
function isFinal({ failedAttempts }: TextClaim, { outcome }: Result): boolean {
  return outcome === 'died' ? failedAttempts + 1 >= MOST_ATTEMPTS : outcome !== 'unavailable';
}

function store(writer: CatalogueWriter, finished: { item: Item; result: Result }[]): void {
  writer.setTexts(
    finished.map(({ item, result }) => ({
      item,
      body: 'words' in result ? result.words : wordsOfText(''),
      verdict: verdictOn(item, result),
    })),
  );
  for (const { item, result } of finished) {
    const scannedPages = ('words' in result && result.scannedPages) || [];
    if (item.scan || scannedPages.length > 0) writer.setScannedPages(item.id, scannedPages);
  }
}

function verdictOn({ status, warnings }: Item, result: Result): Pick<Item, 'status' | 'warnings'> | undefined {
  const isProtected = result.outcome === 'password-needed';
  // What is locked, or cannot be unlocked, says so already.
  if (result.outcome === 'read' || (isProtected && status !== 'ok')) return undefined;
  return {
    status: status === 'ok' && !isProtected ? 'partial' : status,
    warnings: [...new Set([...warnings, warningOf(result)])],
  };
}

function warningOf(result: Result): string {
  if ('limit' in result) {
    return `Reading its text stopped at the limit of ${result.limit}, so search may miss words in it. The file is kept whole.`;
  }
  return result.outcome === 'password-needed'
    ? 'It is protected by a password, so search cannot look inside it.'
    : `Reading its text crashed, and stopped at the limit of ${MOST_ATTEMPTS} attempts, so search cannot look inside it. The file is kept whole.`;
}

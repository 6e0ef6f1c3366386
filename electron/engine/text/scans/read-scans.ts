import { IntrayError } from '../../../contract/failure.ts';
import type { Item } from '../../../contract/item.ts';
import type { Progress } from '../../../contract/progress.ts';
import type { ScanResult } from '../../../contract/scans.ts';
import { readingOfCopy, scannedTextsOf } from '../../catalogue/scans/pages.ts';
import { type PageReading, ScanQueue, type WaitingPage } from '../../catalogue/scans/queue.ts';
import { pause } from '../../retry.ts';
import type { Library } from '../../storage/library.ts';
import { readPendingText } from '../read-pending.ts';
import { TEXT_LIMITS } from '../text-sink.ts';
import { TextThread } from '../text-thread.ts';
import { codesOf, type LanguageFile, type Languages } from './languages.ts';
import { ScanThread } from './scan-thread.ts';

const MOST_ATTEMPTS = 3;
const POLL_MS = 250;

export interface ReadScansOptions {
  languages: Languages;
  /** As `Languages.choose` takes it. */
  language?: string;
  /** Only the items with these numbers. */
  numbers?: number[];
  signal: AbortSignal;
  /** No page is begun while this holds. */
  isBusy?(): boolean;
  onProgress?(progress: Progress): void;
  onResult?(result: ScanResult): void;
}

/**
 * Reads every page that waits for OCR, and waits for those that another process is reading. Each page is committed by
 * itself. When aborted it resolves, and the next call goes on from there.
 */
export async function readScans(library: Library, options: ReadScansOptions): Promise<void> {
  await new ScanRun(library, options).run();
}

class ScanRun {
  readonly #queue: ScanQueue;
  readonly #thread = new ScanThread();
  readonly #textThread = new TextThread(TEXT_LIMITS);
  /** The ids of the files that it has read pages of, and not yet reported. */
  readonly #begun = new Set<string>();
  readonly #usual: LanguageFile[];
  #done = 0;

  constructor(
    private readonly library: Library,
    private readonly options: ReadScansOptions,
  ) {
    this.#queue = new ScanQueue(library.catalogue, options.numbers);
    this.#usual = options.languages.choose(options.language);
  }

  async run(): Promise<void> {
    const { library } = this;
    const { signal, isBusy } = this.options;
    const queue = this.#queue;
    try {
      while (!signal.aborted) {
        if (isBusy?.()) {
          await pause(POLL_MS, signal);
          continue;
        }
        if (queue.hasUnexamined()) library.write(() => queue.examineSome());
        // That finds the scanned pages of new files, and indexes the words of those that have been read.
        await readPendingText(library, { signal, thread: this.#textThread });
        this.#reportFinished();
        const page = signal.aborted ? undefined : queue.next();
        if (page) await this.#take(page);
        else if (queue.hasUnexamined()) continue;
        else if (queue.count() > 0) await pause(POLL_MS, signal);
        else break;
      }
    } finally {
      await Promise.all([this.#thread.stop(), this.#textThread.stop()]);
    }
  }

  async #take(page: WaitingPage): Promise<void> {
    const { library } = this;
    const { languages, onProgress } = this.options;
    const queue = this.#queue;
    const item = library.items.get(page.id);
    const problem = library.problemWith(item);
    if (problem) return this.#postpone(page, item, new IntrayError('not-found', problem));

    onProgress?.({ source: item.name, unit: 'pages', done: this.#done, total: this.#done + queue.count() });
    const files = page.language && languages.has(page.language) ? languages.choose(page.language) : this.#usual;
    const language = codesOf(files);
    if (!library.write(() => queue.claim(page))) return;

    let reading: PageReading | 'failed' | undefined;
    try {
      reading = readingOfCopy(library.catalogue, page, language) ?? (await this.#read(page, item, files));
    } finally {
      library.write(() => {
        if (typeof reading === 'object') queue.finish(page, language, reading);
        else queue.release(page, { failed: reading === 'failed' });
      });
    }
    if (typeof reading !== 'object') return;
    this.#done += 1;
    this.#begun.add(item.id);
  }

  /** Unless it gives a reading, the page stays in the queue. */
  async #read(page: WaitingPage, item: Item, languages: LanguageFile[]): Promise<PageReading | 'failed' | undefined> {
    const { signal } = this.options;
    const crashed = `reading crashed, and stopped at the limit of ${MOST_ATTEMPTS} attempts`;
    if (page.attempts >= MOST_ATTEMPTS) return { text: '', problem: crashed };

    const source = { path: this.library.locationOf(item), page: page.page };
    const result = await this.#thread.read({ languages, source }, signal);
    if (result.outcome === 'done') return result;
    if (result.outcome === 'bad-language') throw unusable(languages.find(({ code }) => code === result.code));
    if (result.outcome === 'unavailable') {
      const message = `${source.path} could not be opened, so its scan still waits. Close any program that has it open.`;
      if (!signal.aborted) this.#postpone(page, item, new IntrayError('unreadable', message));
      return undefined;
    }
    // The memory may have gone to other work in this process, and the time to a computer's sleep.
    if (page.attempts + 1 < MOST_ATTEMPTS) return 'failed';
    return { text: '', problem: result.limit ? `reading stopped at the limit of ${result.limit}` : crashed };
  }

  #postpone(page: WaitingPage, { id, path }: Item, { code, message }: IntrayError): void {
    this.#queue.postpone(page);
    this.options.onResult?.({ id, outcome: 'failed', path, error: { code, message } });
  }

  #reportFinished(): void {
    const { library } = this;
    for (const id of this.#begun) {
      const item = library.items.find(id);
      if (item?.scan === 'waiting') continue;
      this.#begun.delete(id);
      if (item?.scan) this.options.onResult?.(resultOf(item, [...scannedTextsOf(library.catalogue, id).values()]));
    }
  }
}

function resultOf({ id, path, scan, warnings }: Item, texts: string[]): ScanResult {
  if (scan === 'failed') {
    return { id, outcome: 'failed', path, error: { code: 'unreadable', message: `${path}: ${warnings.join(' ')}` } };
  }
  const words = texts.reduce((sum, text) => sum + (text.match(/\S+/g)?.length ?? 0), 0);
  return { id, outcome: 'read', path, pages: texts.length, words, warnings };
}

function unusable(language: LanguageFile | undefined): IntrayError {
  return new IntrayError(
    'damaged',
    language?.path
      ? `OCR cannot read with the language file ${language.path}. Delete it, or choose another language.`
      : 'A language file that comes with Intray is missing or damaged. Install Intray again.',
  );
}

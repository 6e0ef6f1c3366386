import { scansWithin } from '../catalogue/scans/pages.ts';
import { ScanQueue } from '../catalogue/scans/queue.ts';
import { checkNarrows, matchedBy } from '../catalogue/search/selected.ts';
import { pause } from '../retry.ts';
import { toFailure } from '../system-errors.ts';
import { readPendingText } from '../text/read-pending.ts';
import { codesOf, Languages } from '../text/scans/languages.ts';
import { type ReadScansOptions, readScans } from '../text/scans/read-scans.ts';
import type { Context, Handlers } from './context.ts';

const POLL_MS = 1000;
const LONGEST_RETRY_MS = 5 * 60_000;

export const handlers = {
  async ocr({ query, language, again }, context) {
    const library = context.shared.library({ create: context.shared.isDefault });
    const { catalogue } = library;
    const languages = new Languages(library.root);
    const chosen = codesOf(languages.choose(language));
    const search = query === undefined ? undefined : checkNarrows(query);
    await readPendingText(library, context.job);
    const numbers = search === undefined ? undefined : scansWithin(catalogue, matchedBy(catalogue, search));
    if (again) library.write(({ writer }) => writer.readScansAgain(chosen, numbers));
    await readScans(library, { ...reportingTo(context), languages, language, numbers });
    context.signal.throwIfAborted();
  },

  /** After an error it says so once, and tries again at growing intervals. */
  async 'keep-reading-scans'({ language, locales }, context) {
    const { library, shared, signal, report } = context;
    const isBusy = (): boolean => shared.jobs > 0 || shared.storing > 0;
    let saidIdle = false;
    for (let failures = 0; !signal.aborted; ) {
      try {
        const queue = new ScanQueue(library.catalogue);
        if (queue.next() || queue.hasUnexamined()) {
          saidIdle = false;
          const languages = new Languages(library.root, locales);
          await readScans(library, { ...reportingTo(context), languages, language, isBusy });
        }
        failures = 0;
      } catch (error) {
        const text = `${toFailure(error, 'read scans').message} Intray keeps trying.`;
        if (++failures === 1) report({ type: 'notice', text, isTrouble: true });
      }
      if (!saidIdle && !signal.aborted) report({ type: 'scans-idle' });
      saidIdle = true;
      await pause(Math.min(POLL_MS * 2 ** failures, LONGEST_RETRY_MS), signal);
    }
  },
} satisfies Partial<Handlers>;

function reportingTo({ signal, onProgress, report }: Context): Omit<ReadScansOptions, 'languages'> {
  return { signal, onProgress, onResult: (result) => report({ type: 'scan', result }) };
}

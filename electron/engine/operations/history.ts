import { historyOf, wholeHistory } from '../catalogue/history.ts';
import { JobProgress } from '../job-progress.ts';
import type { Handlers } from './context.ts';

export const handlers = {
  history: (id, { library, signal }) => historyOf(library.catalogue, id, JobProgress.unreported(signal)),
  'whole-history': (_, { library }) => wholeHistory(library.catalogue),
} satisfies Partial<Handlers>;

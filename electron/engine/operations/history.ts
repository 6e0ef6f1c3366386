import { historyOf, wholeHistory } from '../catalogue/history.ts';
import type { Handlers } from './context.ts';

export const handlers = {
  history: (id, { library }) => library.catalogue.snapshot(() => historyOf(library.catalogue, id)),
  'whole-history': (_, { library }) => wholeHistory(library.catalogue),
} satisfies Partial<Handlers>;

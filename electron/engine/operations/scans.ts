import { scannedPagesOf } from '../catalogue/scans/pages.ts';
import { ScanQueue } from '../catalogue/scans/queue.ts';
import { Languages } from '../text/scans/languages.ts';
import type { Handlers } from './context.ts';

export const handlers = {
  'scanned-pages': (id, { library }) => scannedPagesOf(library.catalogue, id),
  'waiting-pages': (_, { library }) => new ScanQueue(library.catalogue).count(),
  'ocr-languages': ({ language, locales }, { shared }) => new Languages(shared.root, locales).describe(language),

  async 'add-ocr-language'(path, { shared }) {
    const { addLanguage } = await import('../text/scans/add-language.ts');
    return addLanguage(shared.library({ create: shared.isDefault }), path);
  },
} satisfies Partial<Handlers>;

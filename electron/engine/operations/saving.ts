import { parseQuery, termsIn } from '../../contract/query/parse.ts';
import type { SaveResult } from '../../contract/saving.ts';
import type { Search } from '../../contract/search.ts';
import { EXPORTS_A_WRITE, recordExport } from '../archives/export/record-export.ts';
import { MAX_PATH_LENGTH } from '../filing/names.ts';
import { checkNamePattern } from '../filing/patterns.ts';
import { logged } from '../log.ts';
import { previewFiles } from '../saving/choose.ts';
import { prepareFolder } from '../saving/copy-folder.ts';
import { Names } from '../saving/names.ts';
import { savedName, saveFiles } from '../saving/save.ts';
import { readPendingText } from '../text/read-pending.ts';
import type { Handlers } from './context.ts';

const VIEW_TYPES: Partial<Record<Search['view'], string>> = { messages: 'message', attachments: 'attachment' };

export const handlers = {
  async save(request, { library, job, report }) {
    // A save straight after a drop must not miss the files whose text is still unread.
    const { conditions } = parseQuery(request.search?.text ?? request.query ?? '');
    if ([...termsIn(conditions), ...termsIn(conditions, true)].some(({ kind }) => kind === 'words')) {
      await readPendingText(library, job).catch(logged('reading text before a save failed'));
    }
    const unrecorded: string[] = [];
    const record = (): void => recordExport(library, unrecorded.splice(0));
    const onSaved = (result: SaveResult): void => {
      if (result.outcome === 'saved' && unrecorded.push(result.id) === EXPORTS_A_WRITE) record();
      report({ type: 'saved', result });
    };
    return saveFiles(library, request, { ...job, onSaved }).finally(record);
  },

  'prepare-copy-folder': (folder, { library }) => prepareFolder(library, folder),

  'preview-save': async ({ source, types }, { library, signal }) => ({
    ...(await previewFiles(library, { ...source, types }, signal)),
    query: 'search' in source ? asQuery(source.search) : null,
  }),

  'preview-names'({ ids, name, asPdf }, { library }) {
    const pattern = checkNamePattern(name);
    const names = new Names(MAX_PATH_LENGTH, new Set());
    return library.catalogue.snapshot(() =>
      Array.from(library.items.findEach(ids), (item) => ({
        from: item.renamedTo ?? item.name,
        to: names.claim(savedName(library, item, pattern, asPdf)),
      })),
    );
  },
} satisfies Partial<Handlers>;

/**
 * A list's text and filters as one typed search, or null where there is none. For the Messages view it finds less, since
 * a typed search never takes a message for its attachments' words.
 */
function asQuery({ text, view, type, sender, after, before, folder, tag, parent }: Search): string | null {
  const kind = type ?? VIEW_TYPES[view];
  const hasType = parseQuery(text).conditions.some(({ kind }) => kind === 'type');
  const hasTwoTypes = hasType && (type !== undefined || view === 'messages');
  if (view === 'attention' || view === 'trash' || parent !== undefined || hasTwoTypes) return null;
  const terms = [
    kind && !hasType && `type:${kind}`,
    sender && `from:${sender}`,
    after && `after:${after}`,
    before && `before:${before}`,
    folder && `in:"/${folder}"`,
    tag && `tag:"${tag}"`,
    // Last, since it may leave a quote open.
    text.trim(),
  ];
  return terms.filter(Boolean).join(' ') || 'type:attachment';
}

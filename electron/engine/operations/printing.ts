import type { Item } from '../../contract/item.ts';
import { isPrintable } from '../../contract/previews.ts';
import { recordExport } from '../archives/export/record-export.ts';
import { attachmentsOf } from '../catalogue/attachments.ts';
import { choose } from '../catalogue/chosen.ts';
import { partsOfMessage } from '../catalogue/mail/plumbing.ts';
import type { Library } from '../storage/library.ts';
import type { Handlers } from './context.ts';

const LISTED_PARTS = 1000;

export const handlers = {
  'preview-print'(ids, { library }) {
    const items = ids.flatMap((id) => library.items.find(id) ?? []).filter(isPrintable);
    const messageIds = items.filter(({ kind }) => kind === 'message').map(({ id }) => id);
    const attachments = printableIn(library, messageIds).length;
    return { messageIds, printableIds: items.map(({ id }) => id), attachments };
  },

  async printout({ id, withAttachments }, context) {
    const { library } = context;
    const item = library.items.get(id);
    // An unlocked copy stands in for its original.
    if (item.kind !== 'message') return { item, files: printableIn(library, [id], { isNamed: true }) };
    const preview = await (await import('./reading.ts')).handlers['preview-message'](id, context);
    const parts = partsOfMessage(library.catalogue, id).shown;
    const mail = { preview, parts: parts.slice(0, LISTED_PARTS), unlisted: Math.max(0, parts.length - LISTED_PARTS) };
    return { item, mail, files: withAttachments ? printableIn(library, [id]) : [] };
  },

  async 'save-pdf'(job, { library, signal }) {
    const saved = await (await import('../saving/save-pdf.ts')).savePdf(library, job, signal);
    recordExport(library, [job.id]);
    return saved;
  },
} satisfies Partial<Handlers>;

/** The PDFs and pictures in these items, at any depth. A signature's picture counts only where it was asked for. */
function printableIn(library: Library, ids: string[], { isNamed = false } = {}): Item[] {
  return [...attachmentsOf(library.catalogue, choose(library.catalogue, ids))]
    .filter(({ type, isSignatureImage }) => (type === 'pdf' || type === 'image') && (isNamed || !isSignatureImage))
    .map(({ id }) => library.items.get(id))
    .filter(isPrintable);
}

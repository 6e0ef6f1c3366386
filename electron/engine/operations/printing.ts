import type { Item } from '../../contract/item.ts';
import { isPrintable } from '../../contract/previews.ts';
import type { PrintPreview } from '../../contract/printing.ts';
import { recordExport } from '../archives/export/record-export.ts';
import { attachmentsOf } from '../catalogue/attachments.ts';
import { choose } from '../catalogue/chosen.ts';
import { partsOfMessage } from '../catalogue/mail/plumbing.ts';
import { JobProgress } from '../job-progress.ts';
import type { Library } from '../storage/library.ts';
import type { Handlers } from './context.ts';

const LISTED_PARTS = 1000;

export const handlers = {
  async 'preview-print'(ids, { library, signal }) {
    const progress = JobProgress.unreported(signal);
    const preview: PrintPreview = { messageIds: [], printableIds: [], attachments: 0 };
    for (const item of library.items.findEach(ids)) {
      if (isPrintable(item)) preview.printableIds.push(item.id);
      if (item.kind === 'message') preview.messageIds.push(item.id);
      await progress.advance();
    }
    for (const _ of printableIn(library, preview.messageIds)) {
      preview.attachments += 1;
      await progress.advance();
    }
    return preview;
  },

  async printout({ id, withAttachments }, context) {
    const { library } = context;
    const item = library.items.get(id);
    // An unlocked copy stands in for its original.
    if (item.kind !== 'message') return { item, files: [...printableIn(library, [id], { isNamed: true })] };
    const preview = await (await import('./reading.ts')).handlers['preview-message'](id, context);
    const parts = partsOfMessage(library.catalogue, id).shown;
    const mail = { preview, parts: parts.slice(0, LISTED_PARTS), unlisted: Math.max(0, parts.length - LISTED_PARTS) };
    return { item, mail, files: withAttachments ? [...printableIn(library, [id])] : [] };
  },

  async 'save-pdf'(job, { library, signal }) {
    const saved = await (await import('../saving/save-pdf.ts')).savePdf(library, job, signal);
    recordExport(library, [job.id]);
    return saved;
  },
} satisfies Partial<Handlers>;

/** The PDFs and pictures in these items, at any depth. A signature's picture counts only where it was asked for. */
function* printableIn(library: Library, ids: string[], { isNamed = false } = {}): Generator<Item> {
  function* candidates(): Generator<string> {
    for (const { id, type, isSignatureImage } of attachmentsOf(library.catalogue, choose(library.catalogue, ids))) {
      if ((type === 'pdf' || type === 'image') && (isNamed || !isSignatureImage)) yield id;
    }
  }
  for (const item of library.items.findEach(candidates())) if (isPrintable(item)) yield item;
}

import type { ReactNode } from 'react';
import { PRINT_LIMITS, type PrintPreview } from '../../electron/contract/printing.ts';
import { request } from '../bridge.ts';
import { DialogForm } from '../components/form.tsx';
import { Modal } from '../components/modal.tsx';
import { formatCount, formatNumber } from '../format.ts';
import { closeDialog, dialog } from '../state/dialog.ts';

/** Where there is nothing to choose or to tell, the system's dialog comes at once. */
export async function askToPrint(ids: string[]): Promise<void> {
  const preview = await request('preview-print', ids);
  const { printableIds, attachments } = preview;
  if (printableIds.length === 0) {
    throw new Error('Intray prints mail, PDFs and pictures. Open other files in their own program to print them.');
  }
  if (printableIds.length > PRINT_LIMITS.items) {
    throw new Error(`Intray prints ${formatNumber(PRINT_LIMITS.items)} items at a time. Select fewer.`);
  }
  const others = ids.length - printableIds.length;
  if (attachments + others > 0) dialog.set({ name: 'print', preview, others });
  else await request('print', { ids: printableIds, withAttachments: false });
}

export function PrintDialog({ preview, others }: { preview: PrintPreview; others: number }): ReactNode {
  const { printableIds: ids, messageIds, attachments } = preview;

  async function print(values: FormData): Promise<void> {
    await request('print', { ids, withAttachments: values.has('attachments') });
    closeDialog();
  }

  return (
    <Modal title={`Print ${formatCount(ids.length, messageIds.length === ids.length ? 'message' : 'item')}`}>
      <DialogForm action="Print…" onSubmit={print}>
        {attachments > 0 && (
          <label className="choice">
            <input type="checkbox" name="attachments" />
            Also print attached PDFs and pictures ({formatNumber(attachments)})
          </label>
        )}
        {others > 0 && (
          <p className="faint">
            Only mail, PDFs and pictures are printed, which leaves out {formatCount(others, 'item')}.
          </p>
        )}
      </DialogForm>
    </Modal>
  );
}

import { ArchiveRestore, ChevronLeft, Download, ExternalLink, FolderOpen, Printer, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import type { ScanState } from '../../electron/contract/item.ts';
import type { ItemDetails } from '../../electron/contract/operations.ts';
import { isArchive } from '../../electron/contract/packed.ts';
import { isPrintable } from '../../electron/contract/previews.ts';
import { runCommand } from '../commands.ts';
import { Button } from '../components/button.tsx';
import { ItemIcon } from '../components/item-icon.tsx';
import { dragOut } from '../drop/drops.ts';
import { FindBar } from '../find/find-bar.tsx';
import { formatDateTime, formatSize, titleOf } from '../format.ts';
import { Attachments } from '../mail/attachments.tsx';
import { MailboxView } from '../mail/mailbox-view.tsx';
import { MessageView } from '../mail/message-view.tsx';
import { ArchiveView } from '../previews/archive/archive-view.tsx';
import { FilePreview } from '../previews/file-preview.tsx';
import { select } from '../state/selection.ts';
import { Cautions } from './cautions.tsx';
import { FilingBar } from './filing-bar.tsx';
import { History } from './history.tsx';

const SCAN_WORDS: Record<ScanState, string> = {
  waiting: 'Scan waiting to be read',
  read: 'Scan read',
  failed: 'Scan could not be read',
};

export function ItemView({ details }: { details: ItemDetails }): ReactNode {
  const { item, parent, trashed, problem } = details;
  const isMissing = problem !== null;
  return (
    <>
      <div className="detail-actions" role="toolbar" aria-label="Actions">
        <Button label="Open" icon={ExternalLink} look="quiet" disabled={isMissing} onClick={() => runCommand('open')} />
        <Button
          label="Show in folder"
          icon={FolderOpen}
          look="quiet"
          disabled={isMissing || trashed}
          onClick={() => runCommand('show-in-folder')}
        />
        <Button
          label="Save a copy"
          icon={Download}
          look="quiet"
          disabled={isMissing}
          onClick={() => runCommand('save-copy')}
        />
        {isPrintable(item) && !trashed && (
          <Button label="Print" icon={Printer} look="quiet" disabled={isMissing} onClick={() => runCommand('print')} />
        )}
        <Button
          label={trashed ? 'Restore' : 'Remove'}
          icon={trashed ? ArchiveRestore : Trash2}
          look="quiet"
          onClick={() => runCommand(trashed ? 'restore' : 'remove')}
        />
      </div>
      <FindBar />
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it. */}
      <article className="detail" aria-label={titleOf(item)} tabIndex={0}>
        {parent && (
          <button type="button" className="detail-parent" onClick={() => select([parent.id])}>
            <ChevronLeft size={14} />
            <span className="clipped">In {titleOf(parent)}</span>
          </button>
        )}
        <header>
          {/* biome-ignore lint/a11y/noStaticElementInteractions: Save a copy is the keyboard's way to do this. */}
          <span draggable title="Drag to another program" onDragStart={(event) => dragOut(event, [item.id])}>
            <ItemIcon item={item} />
          </span>
          <div>
            <h2 dir="auto">{titleOf(item)}</h2>
            {item.kind !== 'message' && (
              <p title={item.path}>
                {formatSize(item.size)} · Added {formatDateTime(item.addedAt)}
                {item.scan && ` · ${SCAN_WORDS[item.scan]}`}
              </p>
            )}
          </div>
        </header>
        <FilingBar details={details} />
        <Cautions details={details} />
        {item.kind === 'message' && !isMissing ? (
          <MessageView details={details} />
        ) : isArchive(item) ? (
          <ArchiveView details={details} />
        ) : (
          <>
            {item.kind === 'mailbox' && details.childCount > 0 ? (
              <MailboxView details={details} />
            ) : (
              <Attachments details={details} />
            )}
            {!isMissing && details.childCount === 0 && item.status !== 'locked' && <FilePreview item={item} />}
          </>
        )}
      </article>
      <History details={details} />
    </>
  );
}

import './drag-check-dialog.css';
import { type ReactNode, useEffect, useState } from 'react';
import type { DragFindings } from '../../electron/contract/drag.ts';
import { listen, request, tell } from '../bridge.ts';
import { Button } from '../components/button.tsx';
import { Modal } from '../components/modal.tsx';
import { closeDialog } from '../state/dialog.ts';
import { dragOver } from '../state/from-main.ts';
import { showError } from '../state/notices.ts';
import { useStore } from '../state/store.ts';

export function DragCheckDialog(): ReactNode {
  const [findings, setFindings] = useState<DragFindings>([]);
  const [copied, setCopied] = useState<DragFindings>();
  const isOver = useStore(dragOver);

  useEffect(() => {
    const stopListening = listen('drag-findings', setFindings);
    // While capturing, so that main hears of the drop before its files.
    addEventListener('drop', reportDrop, true);
    tell('check-drag', true);
    return () => {
      tell('check-drag', false);
      removeEventListener('drop', reportDrop, true);
      stopListening();
    };
  }, []);

  const copy = (): void => void request('copy-drag-check').then(() => setCopied(findings), showError);
  return (
    <Modal title="Check Outlook drag" wide>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it. */}
      <div className="modal-body" tabIndex={0}>
        <p className="drag-check-target" data-over={isOver}>
          <strong>Drag a message here from Outlook</strong>
          <span className="faint">It is stored as usual. The report holds no names, addresses or content.</span>
        </p>
        <dl className="drag-findings" aria-live="polite">
          {findings.map(({ label, lines }) => (
            <div key={label}>
              <dt className="faint">{label}</dt>
              <dd>{lines.join('\n')}</dd>
            </div>
          ))}
        </dl>
      </div>
      <div className="modal-footer">
        <Button label={copied === findings ? 'Copied' : 'Copy the report'} look="primary" onClick={copy} />
        <Button label="Done" onClick={closeDialog} />
      </div>
    </Modal>
  );
}

function reportDrop({ dataTransfer }: DragEvent): void {
  tell('check-page-drop', { formats: [...(dataTransfer?.types ?? [])], fileCount: dataTransfer?.files.length ?? 0 });
}

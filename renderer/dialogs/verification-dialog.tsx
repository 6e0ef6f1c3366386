import type { ReactNode } from 'react';
import type { Finding, Verification } from '../../electron/contract/archives.ts';
import { describeGaps } from '../../electron/contract/wording.ts';
import { runCommand } from '../commands.ts';
import { Button } from '../components/button.tsx';
import { Modal } from '../components/modal.tsx';
import { formatCount, formatNumber } from '../format.ts';
import { closeDialog } from '../state/dialog.ts';
import { select } from '../state/selection.ts';

const PROBLEMS: Record<Finding['problem'], string> = {
  changed: 'Changed',
  missing: 'Missing',
  stray: 'Stray',
  unreadable: 'Unreadable',
  catalogue: 'Catalogue',
};

export function VerificationDialog({ verification }: { verification: Verification }): ReactNode {
  const { files, findings, findingCount, archive } = verification;
  const canRebuild = !archive && findings.some(({ problem }) => problem === 'stray' || problem === 'catalogue');
  const leaveTo = (action: () => void) => (): void => {
    closeDialog();
    action();
  };
  return (
    <Modal
      title={
        findingCount > 0
          ? `${formatCount(findingCount, 'problem')} found`
          : `The ${archive ? 'archive' : 'library'} is whole`
      }
      wide={findingCount > 0}
    >
      <div className="modal-body" tabIndex={findingCount > 0 ? 0 : undefined}>
        <p>
          {archive
            ? `Checked the ${formatCount(files, 'file')} of ${archive.name} against what was exported.`
            : `Checked the catalogue, and ${formatCount(files, 'file')} against what was stored.`}
        </p>
        {archive && archive.gaps > 0 && <p>{describeGaps(archive.gaps)}</p>}
        {findingCount > 0 && (
          <ul className="records">
            {findings.map(({ problem, path, id, message }) => (
              <li key={path + message}>
                <span className="badge">{PROBLEMS[problem]}</span>
                <div>
                  <strong>{path.split('/').at(-1)}</strong>
                  <p className="faint">{message}</p>
                </div>
                {id && !archive && <Button label="Show item" onClick={leaveTo(() => select([id]))} />}
              </li>
            ))}
          </ul>
        )}
        {findingCount > findings.length && (
          <p className="faint">The first {formatNumber(findings.length)} are shown. “intray verify” lists them all.</p>
        )}
      </div>
      <div className="modal-footer">
        {canRebuild && <Button label="Rebuild the catalogue…" onClick={leaveTo(() => runCommand('rebuild'))} />}
        <Button label="Done" look="primary" onClick={closeDialog} />
      </div>
    </Modal>
  );
}

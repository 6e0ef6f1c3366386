import { FileQuestion, KeyRound, Lock, type LucideIcon, ShieldQuestion, Trash2, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import type { ItemDetails } from '../../electron/contract/operations.ts';
import { runCommand } from '../commands.ts';
import { Button } from '../components/button.tsx';
import { dialog } from '../state/dialog.ts';

const UNVERIFIED =
  'It was decrypted, but nothing proves that the key was right. A wrong key now and then gives a file of nonsense instead of an error. Open it and check that it makes sense before you rely on it.';

/** What is unusual about an item, and what to do about it. */
export function Cautions({ details }: { details: ItemDetails }): ReactNode {
  const { item, parent, trashed, problem } = details;
  const { status, warnings } = item;
  return (
    <>
      {trashed && <Caution icon={Trash2} title="This item is in the trash" sentences={[]} />}
      {problem && <Caution icon={FileQuestion} title="The file is missing" sentences={[problem]} />}
      {status === 'locked' && (
        <Caution icon={Lock} title="This file is locked" sentences={['It is encrypted. Its password or key opens it.']}>
          {!trashed && <Button label="Unlock…" icon={KeyRound} look="primary" onClick={() => runCommand('unlock')} />}
        </Caution>
      )}
      {status === 'unverified' && (
        <Caution icon={ShieldQuestion} title="Unverified" sentences={[UNVERIFIED]}>
          {parent?.kind === 'file' && !trashed && (
            <Button label="Try another key…" onClick={() => dialog.set({ name: 'unlock', item: parent })} />
          )}
        </Caution>
      )}
      {status === 'partial' && (
        <Caution icon={TriangleAlert} title="Kept whole, but not fully unpacked" sentences={warnings} />
      )}
      {status === 'ok' && warnings.length > 0 && <Caution icon={TriangleAlert} title="Note" sentences={warnings} />}
    </>
  );
}

interface CautionProps {
  icon: LucideIcon;
  title: string;
  sentences: string[];
  children?: ReactNode;
}

function Caution({ icon: Icon, title, sentences, children }: CautionProps): ReactNode {
  return (
    <div className="caution" role="note">
      <Icon size={18} />
      <div>
        <strong>{title}</strong>
        {[...new Set(sentences)].map((sentence) => (
          <p key={sentence}>{sentence}</p>
        ))}
      </div>
      {children}
    </div>
  );
}

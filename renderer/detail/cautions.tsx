import {
  FileQuestion,
  KeyRound,
  Lock,
  LockOpen,
  type LucideIcon,
  ShieldQuestion,
  Trash2,
  TriangleAlert,
} from 'lucide-react';
import type { ReactNode } from 'react';
import type { Item } from '../../electron/contract/item.ts';
import type { ItemDetails } from '../../electron/contract/operations.ts';
import { request } from '../bridge.ts';
import { runCommand } from '../commands.ts';
import { Button } from '../components/button.tsx';
import { dialog } from '../state/dialog.ts';
import { select } from '../state/selection.ts';
import { useLoaded } from '../state/store.ts';

const UNVERIFIED =
  'It was decrypted, but nothing proves that the key was right. A wrong key now and then gives a file of nonsense instead of an error. Open it and check that it makes sense before you rely on it.';

/** What is unusual about an item, and what to do about it. */
export function Cautions({ details }: { details: ItemDetails }): ReactNode {
  const { item, parent, trashed, problem } = details;
  const { status, warnings } = item;
  const wrapped = details.children.findLast(({ kind, parentId }) => kind === 'message' && parentId !== item.id);
  return (
    <>
      {trashed && <Caution icon={Trash2} title="This item is in the trash" sentences={[]} />}
      {problem && <Caution icon={FileQuestion} title="The file is missing" sentences={[problem]} />}
      {status === 'locked' && (
        <Caution
          icon={Lock}
          title={`This ${item.kind === 'message' ? 'message' : 'file'} is locked`}
          sentences={warnings}
        >
          {!trashed && <Button label="Unlock…" icon={KeyRound} look="primary" onClick={() => runCommand('unlock')} />}
        </Caution>
      )}
      {wrapped && status === 'ok' && <UnlockedCopy copy={wrapped} />}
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

/** An encrypted message stays as it came, so its text is in the copy that was made of its part. */
function UnlockedCopy({ copy }: { copy: Item }): ReactNode {
  const { value: wrapper } = useLoaded(copy.parentId, () => request('details', copy.parentId ?? copy.id));
  // The other kind of wrapper is a winmail.dat, whose messages were attached.
  if (wrapper?.item.kind !== 'file') return null;
  return (
    <Caution
      icon={LockOpen}
      title="This is the encrypted original"
      sentences={['Its text and attachments are in the unlocked copy.']}
    >
      <Button label="Show the copy" look="primary" onClick={() => select([copy.id])} />
    </Caution>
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

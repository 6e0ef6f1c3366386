import './archive-view.css';
import { FileArchive, PackageOpen } from 'lucide-react';
import type { ReactNode } from 'react';
import type { ItemDetails } from '../../../electron/contract/operations.ts';
import { tell } from '../../bridge.ts';
import { Button } from '../../components/button.tsx';
import { Placeholder } from '../../components/placeholder.tsx';
import { formatCount } from '../../format.ts';
import { MemberTree } from './member-tree.tsx';

const CLOSED =
  'No files were taken out of it. Unpacking was off when it was stored, or it was put in the library by hand, or it is empty.';

/** An archive as its members. Why a locked or partial one lacks some is said above, with the item's other cautions. */
export function ArchiveView({ details }: { details: ItemDetails }): ReactNode {
  const { item, childCount, isUnfinished, trashed, problem } = details;
  const unpack = (label: string): ReactNode =>
    !trashed && !problem && <Button label={label} icon={PackageOpen} onClick={() => tell('unpack', item.id)} />;
  if (childCount === 0 && item.status === 'ok') {
    return (
      <Placeholder icon={FileArchive} title="This archive is closed" text={CLOSED}>
        {unpack('Unpack')}
      </Placeholder>
    );
  }
  return (
    <>
      {isUnfinished && <div className="archive-actions">{unpack('Continue unpacking')}</div>}
      {childCount > 0 && (
        <section className="archive-members" aria-label="Contents">
          <h3>{formatCount(childCount, 'file')}</h3>
          <MemberTree id={item.id} />
        </section>
      )}
    </>
  );
}

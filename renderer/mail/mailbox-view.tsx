import { Archive, FolderTree } from 'lucide-react';
import type { ReactNode } from 'react';
import type { ItemDetails } from '../../electron/contract/operations.ts';
import { Button } from '../components/button.tsx';
import { Placeholder } from '../components/placeholder.tsx';
import { formatCount } from '../format.ts';
import { expandFolder, openFolder } from '../state/folders.ts';
import { clearFilters } from '../state/query.ts';

export function MailboxView({ details: { childCount, ownFolder, trashed } }: { details: ItemDetails }): ReactNode {
  function browse(folder: string): void {
    clearFilters();
    expandFolder(folder, true);
    openFolder(folder, true);
  }

  const text = trashed ? 'Restore it to browse them.' : 'Its folders are in the sidebar, like any others.';
  return (
    <Placeholder icon={Archive} title={formatCount(childCount, 'message')} text={text}>
      {ownFolder && !trashed && (
        <Button label="Browse its messages" icon={FolderTree} onClick={() => browse(ownFolder)} />
      )}
    </Placeholder>
  );
}

import { Folder } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button } from '../components/button.tsx';

export function FolderChoice({ folder, onChoose }: { folder: string | null; onChoose(): void }): ReactNode {
  return (
    <div className="setting">
      <Folder size={16} />
      <span className={`setting-text ${folder ? '' : 'faint'}`}>{folder ?? 'No folder chosen yet'}</span>
      <Button label="Choose folder…" onClick={onChoose} />
    </div>
  );
}

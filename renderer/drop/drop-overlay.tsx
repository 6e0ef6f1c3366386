import './drop-overlay.css';
import { ArrowDownToLine } from 'lucide-react';
import type { ReactNode } from 'react';
import { plain } from '../format.ts';
import { dialog } from '../state/dialog.ts';
import { shownFolder } from '../state/folders.ts';
import { dragOver, dropFolder } from '../state/from-main.ts';
import { useStore } from '../state/store.ts';

export function DropOverlay(): ReactNode {
  const [isOver, aimed, openDialog] = [useStore(dragOver), useStore(dropFolder), useStore(dialog)];
  if (!isOver || openDialog) return null;
  return (
    <div className="drop-overlay" data-drop-folder={shownFolder()}>
      <ArrowDownToLine size={40} />
      <strong>Drop to add to Intray</strong>
      <span className="drop-place">{aimed ? `It goes in ${plain(aimed)}.` : 'Aim at a folder to file it there.'}</span>
      <span>The originals stay where they are.</span>
    </div>
  );
}

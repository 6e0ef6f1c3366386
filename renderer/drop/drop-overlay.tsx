import './drop-overlay.css';
import { ArrowDownToLine } from 'lucide-react';
import type { ReactNode } from 'react';
import { dialog } from '../state/dialog.ts';
import { dragOver } from '../state/from-main.ts';
import { useStore } from '../state/store.ts';

export function DropOverlay(): ReactNode {
  const [isOver, openDialog] = [useStore(dragOver), useStore(dialog)];
  if (!isOver || openDialog) return null;
  return (
    <div className="drop-overlay">
      <ArrowDownToLine size={40} />
      <strong>Drop to add to Intray</strong>
      <span>The originals stay where they are.</span>
    </div>
  );
}

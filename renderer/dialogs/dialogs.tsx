import './dialogs.css';
import { lazy, type ReactNode, Suspense } from 'react';
import { MoveDialog, MoveFolderDialog, NoteDialog, RemoveFolderDialog } from '../filing/filing-dialogs.tsx';
import { NamingDialog } from '../filing/naming-dialog.tsx';
import { RenameDialog } from '../filing/rename-dialog.tsx';
import { TagDialog } from '../filing/tag-dialog.tsx';
import { PdfDialog } from '../printing/pdf-dialog.tsx';
import { PrintDialog } from '../printing/print-dialog.tsx';
import { SaveDialog } from '../saving/save-dialog.tsx';
import { SettingsDialog } from '../settings/settings-dialog.tsx';
import { dialog } from '../state/dialog.ts';
import { useStore } from '../state/store.ts';
import { DragCheckDialog } from './drag-check-dialog.tsx';
import { ExportDialog } from './export-dialog.tsx';
import { HelpDialog } from './help-dialog.tsx';
import { UnlockDialog } from './unlock-dialog.tsx';
import { VerificationDialog } from './verification-dialog.tsx';

const GuideDialog = lazy(() => import('./guide-dialog.tsx'));

export function Dialogs(): ReactNode {
  const open = useStore(dialog);
  switch (open?.name) {
    case 'settings':
      return <SettingsDialog />;
    case 'guide':
      return (
        <Suspense>
          <GuideDialog />
        </Suspense>
      );
    case 'help':
      return <HelpDialog />;
    case 'drag-check':
      return <DragCheckDialog />;
    case 'naming':
      return <NamingDialog {...open} />;
    case 'move':
      return <MoveDialog ids={open.ids} />;
    case 'rename':
      return <RenameDialog ids={open.ids} />;
    case 'move-folder':
      return <MoveFolderDialog folder={open.folder} />;
    case 'remove-folder':
      return <RemoveFolderDialog folder={open.folder} />;
    case 'tag':
      return <TagDialog {...open} />;
    case 'note':
      return <NoteDialog {...open} />;
    case 'unlock':
      return <UnlockDialog item={open.item} />;
    case 'save-attachments':
      return <SaveDialog scope={open.scope} />;
    case 'save-pdf':
      return <PdfDialog ids={open.ids} />;
    case 'print':
      return <PrintDialog {...open} />;
    case 'export':
      return <ExportDialog />;
    case 'verification':
      return <VerificationDialog verification={open.verification} />;
    default:
      return null;
  }
}

import './dialogs.css';
import type { ReactNode } from 'react';
import { SettingsDialog } from '../settings/settings-dialog.tsx';
import { dialog } from '../state/dialog.ts';
import { useStore } from '../state/store.ts';
import { DragCheckDialog } from './drag-check-dialog.tsx';
import { ExportDialog } from './export-dialog.tsx';
import { HelpDialog } from './help-dialog.tsx';
import { UnlockDialog } from './unlock-dialog.tsx';
import { VerificationDialog } from './verification-dialog.tsx';

export function Dialogs(): ReactNode {
  const open = useStore(dialog);
  switch (open?.name) {
    case 'settings':
      return <SettingsDialog />;
    case 'help':
      return <HelpDialog />;
    case 'drag-check':
      return <DragCheckDialog />;
    case 'unlock':
      return <UnlockDialog item={open.item} />;
    case 'export':
      return <ExportDialog />;
    case 'verification':
      return <VerificationDialog verification={open.verification} />;
    default:
      return null;
  }
}

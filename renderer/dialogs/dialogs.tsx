import './dialogs.css';
import type { ReactNode } from 'react';
import { dialog } from '../state/dialog.ts';
import { useStore } from '../state/store.ts';
import { HelpDialog } from './help-dialog.tsx';
import { SettingsDialog } from './settings-dialog.tsx';
import { UnlockDialog } from './unlock-dialog.tsx';

export function Dialogs(): ReactNode {
  const open = useStore(dialog);
  switch (open?.name) {
    case 'settings':
      return <SettingsDialog />;
    case 'help':
      return <HelpDialog />;
    case 'unlock':
      return <UnlockDialog item={open.item} />;
    default:
      return null;
  }
}

import './settings.css';
import { type KeyboardEvent, type ReactNode, useState } from 'react';
import type { AppState } from '../../electron/contract/ipc.ts';
import { Modal } from '../components/modal.tsx';
import { RulesPage } from '../saving/rules-page.tsx';
import { appState } from '../state/from-main.ts';
import { useStore } from '../state/store.ts';
import { BackupPage } from './backup-page.tsx';
import { GeneralPage } from './general-page.tsx';
import { ScansPage } from './scans-page.tsx';
import { WatchingPage } from './watching-page.tsx';
import { WebhooksPage } from './webhooks-page.tsx';

const PAGES: [title: string, page: (props: { state: AppState }) => ReactNode][] = [
  ['General', GeneralPage],
  ['Watched folders', WatchingPage],
  ['Rules', RulesPage],
  ['Scans', ScansPage],
  ['Backup', BackupPage],
  ['Webhooks', WebhooksPage],
];
const STEPS: Record<string, number> = { ArrowLeft: PAGES.length - 1, ArrowRight: 1 };

export function SettingsDialog(): ReactNode {
  const state = useStore(appState);
  const [current, setCurrent] = useState(0);
  const [title, Page] = PAGES[current] ?? [];

  function step({ key, currentTarget }: KeyboardEvent): void {
    const next = (current + (STEPS[key] ?? 0)) % PAGES.length;
    if (next !== current) currentTarget.querySelectorAll('button')[next]?.focus();
    setCurrent(next);
  }

  return (
    <Modal title="Settings" wide>
      <div className="tabs" role="tablist" onKeyDown={step}>
        {PAGES.map(([name], index) => (
          <button
            key={name}
            type="button"
            role="tab"
            aria-selected={index === current}
            tabIndex={index === current ? 0 : -1}
            onClick={() => setCurrent(index)}
          >
            {name}
          </button>
        ))}
      </div>
      <div className="modal-body settings-page" role="tabpanel" aria-label={title}>
        {state && Page && <Page state={state} />}
      </div>
    </Modal>
  );
}

import './sidebar.css';
import {
  FolderInput,
  Inbox,
  type LucideIcon,
  Mail,
  Paperclip,
  Plus,
  Settings,
  Trash2,
  TriangleAlert,
} from 'lucide-react';
import { type ReactNode, useDeferredValue } from 'react';
import { VIEWS } from '../../electron/contract/search.ts';
import { request } from '../bridge.ts';
import { runCommand } from '../commands.ts';
import { Button } from '../components/button.tsx';
import { formatNumber } from '../format.ts';
import { Places } from '../sidebar/places.tsx';
import { revision } from '../state/from-main.ts';
import { isInView, type Query, query, savedSearches, savedSearchOf } from '../state/query.ts';
import { useLoaded, useStore } from '../state/store.ts';

export const VIEW_LOOKS: Record<Query['view'], { label: string; icon: LucideIcon }> = {
  all: { label: 'All', icon: Inbox },
  unfiled: { label: 'Not filed yet', icon: FolderInput },
  messages: { label: 'Messages', icon: Mail },
  attachments: { label: 'Attachments', icon: Paperclip },
  attention: { label: 'Needs attention', icon: TriangleAlert },
  trash: { label: 'Trash', icon: Trash2 },
};

export function Sidebar(): ReactNode {
  // Queries are answered in turn, and the list's must not wait behind those that count.
  const mayCount = useDeferredValue(true, false);
  const key = `${useStore(revision)} ${mayCount}`;
  const { value: overview } = useLoaded(key, async () => (mayCount ? request('overview') : undefined));
  const shown = useStore(query);
  useStore(savedSearches);
  const current = isInView(shown) && !savedSearchOf(shown) ? shown.view : undefined;
  return (
    <nav className="sidebar" aria-label="Library">
      <h1 className="unseen">Intray</h1>
      <Button label="Add files" icon={Plus} look="primary" onClick={() => runCommand('add-files')} />
      {VIEWS.map((view) => {
        const { label, icon: Icon } = VIEW_LOOKS[view];
        const count = view === 'unfiled' || view === 'attention' || view === 'trash' ? overview?.[view] : 0;
        return (
          <button
            key={view}
            type="button"
            className="view"
            title={label}
            aria-current={view === current && 'page'}
            onClick={() => runCommand(`view-${view}`)}
          >
            <Icon size={17} />
            <span className="view-label">{label}</span>
            {count ? <span className={`view-count view-count-${view}`}>{formatNumber(count)}</span> : null}
          </button>
        );
      })}
      {mayCount ? <Places /> : <div className="places" />}
      <button type="button" className="view" title="Settings" onClick={() => runCommand('settings')}>
        <Settings size={17} />
        <span className="view-label">Settings</span>
      </button>
    </nav>
  );
}

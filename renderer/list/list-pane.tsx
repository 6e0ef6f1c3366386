import './list.css';
import {
  ArrowDownWideNarrow,
  ArrowUpNarrowWide,
  CircleAlert,
  CircleCheck,
  FolderOpen,
  FolderX,
  SearchX,
  Tag,
} from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { runCommand } from '../commands.ts';
import { Button } from '../components/button.tsx';
import { Loading, Placeholder } from '../components/placeholder.tsx';
import { formatCount, formatFolderName, plain } from '../format.ts';
import { VIEW_LOOKS } from '../frame/sidebar.tsx';
import { dialog } from '../state/dialog.ts';
import { findFolder, listings, shownFolder } from '../state/folders.ts';
import { refresh } from '../state/from-main.ts';
import {
  changeQuery,
  clearFilters,
  EVERYWHERE,
  isInView,
  isNarrowed,
  type Query,
  query as queryStore,
  savedSearches,
  savedSearchOf,
} from '../state/query.ts';
import { useStore } from '../state/store.ts';
import { ItemList } from './item-list.tsx';
import { SubfolderChoice } from './subfolder-choice.tsx';
import { type Rows, useResults } from './use-results.ts';

const SORT_LABELS: Record<Query['sort'], string> = {
  added: 'Date added',
  date: 'Date sent',
  name: 'Name',
  sender: 'Sender',
  size: 'Size',
};

const EMPTY_VIEWS: Record<Query['view'], [title: string, text: string]> = {
  all: ['Nothing here yet', 'Drop messages or files anywhere in this window.'],
  unfiled: ['Everything is filed', 'New items wait here until you move them to a folder.'],
  messages: ['No messages yet', 'Drag some from Outlook, or drop .msg or .eml files here.'],
  attachments: ['No attachments yet', 'The attachments of the messages you drop appear here.'],
  attention: ['Nothing needs attention', 'Locked, unverified and partly unpacked items would appear here.'],
  trash: ['The trash is empty', 'Removed items wait here until you empty it.'],
};

export function ListPane(): ReactNode {
  const query = useStore(queryStore);
  const [rows, setRows] = useState<Rows>([0, 0]);
  const { value: results, error } = useResults(query, rows);
  const { sort, descending, view } = query;
  useStore(savedSearches);

  return (
    <section className="list-pane" aria-label="Results" aria-busy={!error && results?.query !== query}>
      <header>
        <h2 className="clipped" title={query.folder}>
          {plain(headingOf(query))}
        </h2>
        <span role="status" className="list-count">
          {results && formatCount(results.total, isNarrowed(results.query) ? 'result' : 'item')}
        </span>
        <select aria-label="Sort by" value={sort} onChange={(event) => sortBy(event.target.value as Query['sort'])}>
          {Object.entries(SORT_LABELS).map(([key, label]) => (
            <option key={key} value={key}>
              {label}
            </option>
          ))}
        </select>
        <Button
          label={descending ? 'Sort ascending' : 'Sort descending'}
          icon={descending ? ArrowDownWideNarrow : ArrowUpNarrowWide}
          look="icon"
          onClick={() => changeQuery({ descending: !descending })}
        />
      </header>
      {view !== 'trash' && isNarrowed(query) && (
        <div className="list-hint">
          <span>Need these as files?</span>
          <Button label="Save attachments…" onClick={() => dialog.set({ name: 'save-attachments', scope: 'list' })} />
        </div>
      )}
      {view === 'trash' && Boolean(results?.total) && (
        <div className="list-hint">
          <span>Kept until you empty the trash.</span>
          <Button label="Empty trash" onClick={() => runCommand('empty-trash')} />
        </div>
      )}
      <SubfolderChoice />
      {error && (
        <Placeholder icon={CircleAlert} title="The list cannot be shown" text={error}>
          <Button label="Try again" onClick={refresh} />
        </Placeholder>
      )}
      {!error && !results && <Loading />}
      {results?.total === 0 && <NoResults query={results.query} />}
      {results && results.total > 0 && <ItemList results={results} onRows={setRows} />}
    </section>
  );
}

function headingOf(query: Query): string {
  return (
    savedSearchOf(query)?.name ??
    query.tag ??
    (query.folder ? formatFolderName(query.folder) : VIEW_LOOKS[query.view].label)
  );
}

function sortBy(sort: Query['sort']): void {
  changeQuery({ sort, descending: sort !== 'name' && sort !== 'sender' });
}

function NoResults({ query }: { query: Query }): ReactNode {
  const known = useStore(listings);
  if (query.folder !== undefined && findFolder(known, query.folder) === null) {
    return (
      <Placeholder icon={FolderX} title="This folder is gone" text="It was moved, renamed or removed.">
        <Button label="Show all" onClick={() => runCommand('view-all')} />
      </Placeholder>
    );
  }
  if (isNarrowed(query)) {
    return (
      <Placeholder icon={SearchX} title="Nothing matches" text="Try fewer or shorter words, or loosen the filters.">
        <Button label="Clear search" onClick={clearFilters} />
        {(query.view !== 'all' || !isInView(query)) && (
          <Button label="Search in All" onClick={() => changeQuery(EVERYWHERE)} />
        )}
      </Placeholder>
    );
  }
  if (query.tag !== undefined) return <Placeholder icon={Tag} title="Nothing has this tag" />;
  if (query.folder !== undefined) {
    const text = shownFolder() && 'Drop mail or files here, or drag rows onto the folder.';
    return <Placeholder icon={FolderOpen} title="Nothing in this folder" text={text} />;
  }
  const [title, text] = EMPTY_VIEWS[query.view];
  const icon = query.view === 'attention' ? CircleCheck : VIEW_LOOKS[query.view].icon;
  return <Placeholder icon={icon} title={title} text={text} />;
}

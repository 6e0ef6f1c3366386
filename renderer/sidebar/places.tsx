import './places.css';
import { FolderTree as FoldersIcon, Search, Tag } from 'lucide-react';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import type { SavedSearch } from '../../electron/contract/filing.ts';
import { request, tell } from '../bridge.ts';
import { askToRenameSearch, removeSearch } from '../filing/search-edits.ts';
import { menuTarget } from '../state/folders.ts';
import { dragOver, revision } from '../state/from-main.ts';
import { showError } from '../state/notices.ts';
import { goTo, query, savedSearches, savedSearchOf, showSearch } from '../state/query.ts';
import { useLoaded, useStore } from '../state/store.ts';
import { FolderTree } from './folder-tree.tsx';
import { Tree, type TreeNode } from './tree.tsx';

/** Saved searches, folders and tags. In a narrow window they wait behind a button, and come out for a drag. */
export function Places(): ReactNode {
  const [current, saved, isDragOver] = [useStore(query), useStore(savedSearches), useStore(dragOver)];
  const { value: tags = [] } = useLoaded(useStore(revision), async () => {
    savedSearches.set(await request('saved-searches'));
    return request('tags');
  });
  const button = useRef<HTMLButtonElement>(null);
  const [isOpen, setOpen] = useState(false);
  const currentSearch = savedSearchOf(current);

  useEffect(() => {
    if (!isOpen) return;
    const close = (): void => setOpen(false);
    const listening = new AbortController();
    const closeIfOutside = ({ target }: Event): unknown => (target as Element).closest('.places, dialog') ?? close();
    for (const type of ['pointerdown', 'focusin']) addEventListener(type, closeIfOutside, listening);
    addEventListener('drop', close, listening);
    const unsubscribe = query.subscribe(close);
    return () => {
      listening.abort();
      unsubscribe();
    };
  }, [isOpen]);

  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: it only hears Escape from the controls inside it.
    <div
      className="places"
      data-open={isOpen || isDragOver}
      onKeyDown={({ key }) => {
        if (key !== 'Escape' || !isOpen) return;
        setOpen(false);
        button.current?.focus();
      }}
    >
      <button
        ref={button}
        type="button"
        className="view"
        title="Folders, searches and tags"
        aria-expanded={isOpen}
        aria-current={Boolean(current.folder ?? current.tag ?? currentSearch) && 'page'}
        onClick={() => setOpen(!isOpen)}
        onDragEnter={() => setOpen(true)}
      >
        <FoldersIcon size={17} />
      </button>
      <div className="places-panel" data-drag-scrolls>
        <Section label="Saved searches" nodes={saved.map(searchNode)} current={currentSearch?.id} />
        <FolderTree isCurrent={!currentSearch} />
        <Section
          label="Tags"
          nodes={tags.map(({ name, count }) => ({
            key: name,
            label: name,
            icon: Tag,
            count,
            open: () => goTo({ tag: name }),
          }))}
          current={currentSearch ? undefined : current.tag}
        />
      </div>
    </div>
  );
}

function Section({ label, nodes, current }: { label: string; nodes: TreeNode[]; current?: string }): ReactNode {
  if (nodes.length === 0) return null;
  return (
    <section>
      <header>
        <h2>{label}</h2>
      </header>
      <Tree label={label} nodes={nodes} current={current} />
    </section>
  );
}

function searchNode(search: SavedSearch): TreeNode {
  return {
    key: search.id,
    label: search.name,
    icon: Search,
    open: () => showSearch(search.search),
    rename: () => askToRenameSearch(search),
    remove: () => void removeSearch(search).catch(showError),
    showMenu() {
      menuTarget.set({ search });
      tell('show-context-menu', ['rename-search', null, 'remove-search']);
    },
  };
}

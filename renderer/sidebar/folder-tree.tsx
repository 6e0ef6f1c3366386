import { Archive, CalendarDays, Folder as FolderIcon, FolderPlus } from 'lucide-react';
import { type ReactNode, useEffect, useMemo } from 'react';
import type { Folder } from '../../electron/contract/filing.ts';
import { request } from '../bridge.ts';
import { Button } from '../components/button.tsx';
import { dragFolder } from '../drop/folder-drag.ts';
import { askForNewFolder, askToRemoveFolder, askToRenameFolder } from '../filing/folder-edits.ts';
import { foldersAbove, parentOf } from '../filing/folder-paths.ts';
import { formatFolderName } from '../format.ts';
import { expandedFolders, expandFolder, type Listings, listings, menuTarget, openFolder } from '../state/folders.ts';
import { dropFolder, revision } from '../state/from-main.ts';
import { showError } from '../state/notices.ts';
import { query } from '../state/query.ts';
import { useLoaded, useStore } from '../state/store.ts';
import { Tree, type TreeNode } from './tree.tsx';
import { useOpenBranches } from './use-open-branches.ts';

const HOVER_TO_EXPAND_MS = 700;
const ICONS = { folder: FolderIcon, month: CalendarDays, mailbox: Archive };

export function FolderTree({ isCurrent }: { isCurrent: boolean }): ReactNode {
  const [expanded, current, aimed] = [useStore(expandedFolders), useStore(query).folder, useStore(dropFolder)];
  const [known, changes] = [useStore(listings), useStore(revision)];
  const parent = parentOf(current ?? '');
  const key = useMemo(() => [expanded, parent, changes], [expanded, parent, changes]);
  const { error } = useLoaded(key, async () => {
    const began = performance.now();
    listings.set(await loadListings(expanded, current));
    // While mail pours in, a large tree must leave the engine time for searches and previews.
    await new Promise((resolve) => setTimeout(resolve, performance.now() - began));
  });

  useOpenBranches();

  useEffect(() => {
    if (!aimed) return;
    const timer = setTimeout(() => expandFolder(aimed, true), HOVER_TO_EXPAND_MS);
    return () => clearTimeout(timer);
  }, [aimed]);

  function nodesIn(above: string): TreeNode[] {
    // What staff have filed comes before the months, which only hold what they have not.
    const folders = (known.get(above) ?? []).toSorted(
      (a, b) => Number(a.kind === 'month') - Number(b.kind === 'month'),
    );
    return folders.map((folder) => {
      const { path, kind, count, total, hasChildren } = folder;
      const isExpanded = hasChildren && expanded.has(path);
      return {
        key: path,
        label: formatFolderName(path),
        icon: ICONS[kind],
        count: isExpanded ? count : total,
        hasChildren,
        children: isExpanded ? nodesIn(path) : [],
        open: () => openFolder(path, count === 0 && total > 0),
        ...(kind === 'folder' && editing(folder, aimed === path)),
      };
    });
  }

  const nodes = nodesIn('');
  return (
    <section>
      <header data-drop-top data-aimed={aimed === ''}>
        <h2>Folders</h2>
        <Button label="New folder" icon={FolderPlus} look="icon" onClick={() => askForNewFolder('')} />
      </header>
      {nodes.length > 0 && (
        <Tree
          label="Folders"
          nodes={nodes}
          current={isCurrent ? current : undefined}
          expanded={expanded}
          onExpand={expandFolder}
        />
      )}
      {error && <p role="alert">{error}</p>}
      {known.get('')?.every(({ kind }) => kind === 'month') && <p>Make a folder, then drag mail onto it.</p>}
    </section>
  );
}

function editing(folder: Folder, isAimed: boolean): Partial<TreeNode> {
  return {
    rename: () => askToRenameFolder(folder),
    remove: () => askToRemoveFolder(folder),
    showMenu: () => void showFolderMenu(folder).catch(showError),
    attributes: {
      'data-drop-folder': folder.path,
      'data-aimed': String(isAimed),
      draggable: true,
      onDragStart: (event) => dragFolder(event, folder.path),
    },
  };
}

async function showFolderMenu(folder: Folder): Promise<void> {
  const pin = (await request('pins')).some(({ path }) => path === folder.path) ? 'unpin-folder' : 'pin-folder';
  menuTarget.set({ folder });
  await request('show-context-menu', ['new-subfolder', 'rename-folder', 'move-folder', pin, null, 'remove-folder']);
}

async function loadListings(expanded: ReadonlySet<string>, current = ''): Promise<Listings> {
  const loaded = new Map<string, Folder[]>();
  const wanted = new Set([...expanded, ...foldersAbove(current)]);
  async function load(parent: string): Promise<void> {
    const folders = await request('folders', parent);
    loaded.set(parent, folders);
    await Promise.all(folders.filter(({ path }) => wanted.has(path)).map(({ path }) => load(path)));
  }
  await load('');
  for (const path of foldersAbove(current)) if (!loaded.has(path)) loaded.set(path, []);
  return loaded;
}

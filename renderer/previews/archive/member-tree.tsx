import { Folder, Search } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { Item } from '../../../electron/contract/item.ts';
import type { MemberFolder } from '../../../electron/contract/packed.ts';
import { request } from '../../bridge.ts';
import { showSelectionMenu } from '../../commands.ts';
import { lookOf, STATUS_LABELS } from '../../components/item-icon.tsx';
import { dragOut } from '../../drop/drops.ts';
import { formatCount, formatNumber, formatSize, locale, titleOf } from '../../format.ts';
import { Tree, type TreeNode } from '../../sidebar/tree.tsx';
import { revision } from '../../state/from-main.ts';
import { select } from '../../state/selection.ts';
import { useLoaded, useStore } from '../../state/store.ts';

/** Folders start open for as long as the tree stays about this short. */
const OPEN_ROWS = 40;

/** By archive, so that coming back from a member finds the tree as it was left. */
const choices = new Map<string, ReadonlyMap<string, boolean>>();

export function MemberTree({ id }: { id: string }): ReactNode {
  const [chosen, setChosen] = useState(choices.get(id) ?? new Map<string, boolean>());
  const key = `${useStore(revision)} ${JSON.stringify([...chosen])}`;
  const { value: open, error } = useLoaded(key, () => loadOpenFolders(id, chosen));
  if (!open) return error && <p>{error}</p>;

  function expand(path: string, isOpen: boolean): void {
    const next = new Map(chosen).set(path, isOpen);
    choices.set(id, next);
    setChosen(next);
  }

  const { compare } = new Intl.Collator(locale(), { numeric: true });
  const byLabel = (first: TreeNode, second: TreeNode): number => compare(first.label, second.label);
  const nodesIn = (parent: string): TreeNode[] => {
    const { folders = [], members = [], more = 0 } = open.get(parent) ?? {};
    const inner = folders.map(({ name, count }): TreeNode => {
      const path = `${parent}${name}/`;
      return {
        key: path,
        label: name,
        icon: Folder,
        hasChildren: true,
        children: nodesIn(path),
        open: () => expand(path, !open.has(path)),
        attributes: { 'data-facts': formatCount(count, 'file'), onDoubleClick: undefined },
      };
    });
    const rest = {
      key: `${parent}/`,
      label: `${formatNumber(more)} more. Search finds them all.`,
      icon: Search,
      open() {},
    };
    return [...inner.sort(byLabel), ...members.map(memberNode).sort(byLabel), ...(more > 0 ? [rest] : [])];
  };
  return (
    <Tree
      label="Files in the archive"
      nodes={nodesIn('')}
      current={undefined}
      expanded={new Set(open.keys())}
      onExpand={expand}
    />
  );
}

function memberNode(item: Item): TreeNode {
  const [icon] = lookOf(item);
  const facts =
    item.status === 'ok' ? formatSize(item.size) : `${STATUS_LABELS[item.status]} · ${formatSize(item.size)}`;
  return {
    key: item.id,
    label: titleOf(item),
    icon,
    open: () => select([item.id]),
    showMenu() {
      select([item.id]);
      showSelectionMenu();
    },
    attributes: { 'data-facts': facts, draggable: true, onDragStart: (event) => dragOut(event, [item.id]) },
  };
}

async function loadOpenFolders(id: string, chosen: ReadonlyMap<string, boolean>): Promise<Map<string, MemberFolder>> {
  const open = new Map<string, MemberFolder>();
  const waiting = [{ path: '', isSmall: true }];
  for (const { path, isSmall } of waiting) {
    const folder = await request('members', { id, path });
    open.set(path, folder);
    const rows = folder.folders.reduce((sum, { count }) => sum + count, folder.members.length);
    const isOnlyFolder = folder.folders.length === 1 && folder.members.length === 0;
    const startOpen = isSmall && (isOnlyFolder || rows <= OPEN_ROWS);
    for (const { name } of folder.folders) {
      const inner = `${path}${name}/`;
      if (chosen.get(inner) ?? startOpen) waiting.push({ path: inner, isSmall: startOpen });
    }
  }
  return open;
}

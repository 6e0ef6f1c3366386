import './tree.css';
import { ChevronRight, type LucideIcon } from 'lucide-react';
import {
  type CSSProperties,
  type HTMLAttributes,
  type KeyboardEvent,
  memo,
  type ReactNode,
  useEffect,
  useRef,
  useState,
} from 'react';
import { formatNumber, plain } from '../format.ts';
import { matchesShortcut } from '../shortcuts.ts';

const TYPING_PAUSE_MS = 700;

export interface TreeNode {
  key: string;
  label: string;
  icon: LucideIcon;
  count?: number;
  /** Its children need only be given while it is expanded. */
  hasChildren?: boolean;
  children?: TreeNode[];
  open(): void;
  rename?(): void;
  remove?(): void;
  showMenu?(): void;
  /** For dragging and dropping. */
  attributes?: HTMLAttributes<HTMLElement> & { [data: `data-${string}`]: string };
}

interface TreeProps {
  label: string;
  nodes: TreeNode[];
  /** The node whose items the list shows. */
  current: string | undefined;
  expanded?: ReadonlySet<string>;
  onExpand?(key: string, isExpanded: boolean): void;
}

interface Row {
  node: TreeNode;
  parent?: Row;
  level: number;
  position: number;
  siblings: number;
}

/** A tree as the ARIA practices describe it: one tab stop, arrows to move, and typing to jump to a name. */
export function Tree({ label, nodes, current, expanded, onExpand }: TreeProps): ReactNode {
  const tree = useRef<HTMLDivElement>(null);
  const typed = useRef({ text: '', at: 0 });
  const lastIndex = useRef(0);
  const [focused, setFocused] = useState<string>();
  const rows = visibleRows(nodes, expanded);
  const rowOf = (key: string | undefined): Row | undefined => rows.find(({ node }) => node.key === key);
  const tabStop = rowOf(focused) ?? rowOf(current) ?? rows[0];

  const hasCurrent = rowOf(current) !== undefined;
  useEffect(() => {
    if (current && hasCurrent)
      tree.current?.querySelector('[aria-selected=true]')?.scrollIntoView({ block: 'nearest' });
  }, [current, hasCurrent]);

  // A row that is renamed, moved or removed takes the focus with it, and the keyboard would be lost.
  useEffect(() => {
    if (focused === undefined || rowOf(focused)) return;
    setFocused(undefined);
    if (document.activeElement === document.body) focus(rows[Math.min(lastIndex.current, rows.length - 1)]);
  });

  function focus(row: Row | undefined): void {
    if (row) tree.current?.querySelectorAll<HTMLElement>('[role=treeitem]')[rows.indexOf(row)]?.focus();
  }

  function jump({ key, timeStamp }: KeyboardEvent, index: number): void {
    const before = timeStamp - typed.current.at < TYPING_PAUSE_MS ? typed.current.text : '';
    const text = before === key.toLowerCase() ? before : before + key.toLowerCase();
    typed.current = { text, at: timeStamp };
    const start = text.length > 1 ? index : index + 1;
    focus([...rows.slice(start), ...rows].find(({ node }) => node.label.toLowerCase().startsWith(text)));
  }

  function onKeyDown(event: KeyboardEvent, row: Row, index: number): void {
    const { node } = row;
    const isExpanded = node.hasChildren && expanded?.has(node.key);
    const actions: Record<string, () => unknown> = {
      ArrowDown: () => focus(rows[index + 1]),
      ArrowUp: () => focus(rows[index - 1]),
      Home: () => focus(rows[0]),
      End: () => focus(rows.at(-1)),
      ArrowRight: () => (isExpanded ? focus(rows[index + 1]) : onExpand?.(node.key, true)),
      ArrowLeft: () => (isExpanded ? onExpand?.(node.key, false) : focus(row.parent)),
      Enter: node.open,
      F2: () => node.rename?.(),
    };
    const action = actions[event.key];
    if (matchesShortcut(event, 'Delete')) node.remove?.();
    else if (event.ctrlKey || event.metaKey || event.altKey) return;
    else if (action) action();
    else if (event.key.length === 1) jump(event, index);
    else return;
    // Also keeps Enter, F2 and Delete from acting on the selected items.
    event.preventDefault();
  }

  return (
    <div ref={tree} role="tree" aria-label={label}>
      {rows.map((row, index) => {
        const { key, label, icon, count, hasChildren, open, showMenu, attributes } = row.node;
        const isExpanded = hasChildren ? Boolean(expanded?.has(key)) : undefined;
        return (
          <div
            key={key}
            className="tree-row"
            role="treeitem"
            aria-level={row.level}
            aria-posinset={row.position}
            aria-setsize={row.siblings}
            aria-expanded={isExpanded}
            aria-selected={key === current}
            tabIndex={row === tabStop ? 0 : -1}
            style={{ '--level': row.level } as CSSProperties}
            onFocus={() => {
              lastIndex.current = index;
              setFocused(key);
            }}
            onKeyDown={(event) => onKeyDown(event, row, index)}
            onClick={(event) => {
              const isOnArrow = (event.target as Element).closest('.tree-arrow');
              if (isOnArrow && isExpanded !== undefined) onExpand?.(key, !isExpanded);
              else open();
            }}
            onDoubleClick={({ target }) => (target as Element).closest('.tree-arrow') || onExpand?.(key, !isExpanded)}
            onContextMenu={(event) => {
              event.preventDefault();
              showMenu?.();
            }}
            {...attributes}
          >
            <RowText label={label} icon={icon} count={count} hasChildren={hasChildren} />
          </div>
        );
      })}
    </div>
  );
}

/** Memoised, since an office may have thousands of clients in one folder. */
const RowText = memo(function RowText(props: Pick<TreeNode, 'label' | 'icon' | 'count' | 'hasChildren'>): ReactNode {
  const { label, icon: Icon, count, hasChildren } = props;
  return (
    <>
      <span className="tree-arrow">{hasChildren && <ChevronRight size={14} />}</span>
      <Icon size={16} />
      <span className="tree-label clipped" title={plain(label)}>
        {plain(label)}
      </span>
      {count ? (
        <span className="view-count">
          {formatNumber(count)}
          <span className="unseen"> {count === 1 ? 'item' : 'items'}</span>
        </span>
      ) : null}
    </>
  );
});

function visibleRows(nodes: TreeNode[], expanded?: ReadonlySet<string>, parent?: Row): Row[] {
  return nodes.flatMap((node, index) => {
    const row = { node, parent, level: (parent?.level ?? 0) + 1, position: index + 1, siblings: nodes.length };
    return expanded?.has(node.key) ? [row, ...visibleRows(node.children ?? [], expanded, row)] : [row];
  });
}

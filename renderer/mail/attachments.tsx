import './attachments.css';
import { ExternalLink, FolderOpen } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Item } from '../../electron/contract/item.ts';
import type { ItemDetails } from '../../electron/contract/operations.ts';
import { tell } from '../bridge.ts';
import { showSelectionMenu } from '../commands.ts';
import { Button } from '../components/button.tsx';
import { ItemIcon, StatusBadge } from '../components/item-icon.tsx';
import { dragOut } from '../drop/drops.ts';
import { formatCount, formatNumber, formatShortDate, formatSize, titleOf } from '../format.ts';
import { select } from '../state/selection.ts';

const NOUNS = { message: 'attachment', mailbox: 'message', file: 'decrypted file', link: 'file' };

/** What came out of an item. Images that the body shows, such as signatures, are folded away. */
export function Attachments({ details }: { details: ItemDetails }): ReactNode {
  const { item, children, childCount, trashed } = details;
  if (childCount === 0) return null;
  const inline = children.filter((child) => child.inline);
  const attached = children.filter((child) => !child.inline);
  const cards = (items: Item[]): ReactNode => (
    <ul>
      {items.map((child) => (
        <Attachment key={child.id} item={child} trashed={trashed} />
      ))}
    </ul>
  );
  return (
    <section className="attachments" data-kind={item.kind} aria-label="Attachments">
      {attached.length > 0 && <h3>{formatCount(childCount - inline.length, NOUNS[item.kind])}</h3>}
      {attached.length > 0 && cards(attached)}
      {childCount > children.length && (
        <p>The first {formatNumber(children.length)} are shown. Search finds them all.</p>
      )}
      {inline.length > 0 && (
        <details>
          <summary>{formatCount(inline.length, 'image')} in the message</summary>
          {cards(inline)}
        </details>
      )}
    </section>
  );
}

function Attachment({ item, trashed }: { item: Item; trashed: boolean }): ReactNode {
  const title = titleOf(item);
  const facts = item.date || item.from ? [item.date && formatShortDate(item.date), item.from] : [formatSize(item.size)];
  return (
    <li
      className="attachment"
      draggable
      onDragStart={(event) => dragOut(event, [item.id])}
      onContextMenu={(event) => {
        event.preventDefault();
        select([item.id]);
        showSelectionMenu();
      }}
    >
      <button type="button" className="attachment-name" title={title} onClick={() => select([item.id])}>
        <ItemIcon item={item} />
        <span>
          <strong className="clipped">{title}</strong>
          <small className="clipped">{facts.filter(Boolean).join(' · ')}</small>
        </span>
        <StatusBadge status={item.status} />
      </button>
      <Button
        label={`Open ${title}`}
        title="Open"
        icon={ExternalLink}
        look="icon"
        onClick={() => tell('open', item.id)}
      />
      <Button
        label={`Show ${title} in folder`}
        title="Show in folder"
        icon={FolderOpen}
        look="icon"
        disabled={trashed}
        onClick={() => tell('show-in-folder', item.id)}
      />
    </li>
  );
}

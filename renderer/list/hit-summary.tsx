import '../filing/tags.css';
import { Mail, NotepadText, Paperclip } from 'lucide-react';
import { memo, type ReactNode } from 'react';
import { CARD_WORDS, cardKindOf } from '../../electron/contract/card.ts';
import type { Highlighted, SearchHit } from '../../electron/contract/search.ts';
import { ItemIcon, StatusBadge } from '../components/item-icon.tsx';
import { formatCount, formatNumber, formatShortDate, formatSize, plain, titleOf } from '../format.ts';

const LEAD_CHARACTERS = 18;
const SHOWN_TAGS = 2;

export const HitSummary = memo(function HitSummary({ hit }: { hit: SearchHit }): ReactNode {
  const { item, title, snippet, sender, date, parentTitle, attachmentCount } = hit;
  const isMessage = item.kind === 'message';
  const card = cardKindOf(item);
  const origin = [card && CARD_WORDS[card], isMessage || card ? null : formatSize(item.size), sender]
    .filter(Boolean)
    .join(' · ');
  const place = parentTitle ? `In ${plain(parentTitle)}` : null;
  return (
    <>
      <ItemIcon item={item} />
      <div className="hit">
        <div className="hit-line">
          <strong className="clipped">{hasText(title) ? <Runs runs={title} /> : titleOf(item)}</strong>
          <time dateTime={date}>{formatShortDate(date)}</time>
        </div>
        <div className="hit-line">
          <span className="clipped">{plain(origin) || 'No sender'}</span>
          {item.note && (
            <span className="hit-count" role="img" aria-label="Has a note" title={item.note}>
              <NotepadText size={12} />
            </span>
          )}
          {attachmentCount > 0 && (
            <span
              className="hit-count"
              title={formatCount(attachmentCount, item.kind === 'mailbox' ? 'message' : 'attachment')}
            >
              {item.kind === 'mailbox' ? <Mail size={12} /> : <Paperclip size={12} />}
              {formatNumber(attachmentCount)}
            </span>
          )}
        </div>
        <div className="hit-line">
          <span className="hit-snippet clipped">
            {hasText(snippet) ? <Runs runs={withShortLead(snippet)} /> : place}
          </span>
          <Tags tags={item.tags} />
          <StatusBadge status={item.status} />
        </div>
      </div>
    </>
  );
});

function Tags({ tags }: { tags: string[] }): ReactNode {
  if (tags.length === 0) return null;
  return (
    <span className="hit-tags" title={tags.join(', ')}>
      {tags.slice(0, SHOWN_TAGS).map((tag) => (
        <span key={tag} className="tag">
          {tag}
        </span>
      ))}
      {tags.length > SHOWN_TAGS && `+${formatNumber(tags.length - SHOWN_TAGS)}`}
    </span>
  );
}

function hasText(runs: Highlighted): boolean {
  return runs.some(({ text }) => text.trim() !== '');
}

/** In a narrow list, too many words before the first match would push it out of sight. */
function withShortLead(runs: Highlighted): Highlighted {
  const [lead, ...rest] = runs;
  if (!lead || lead.matched || rest.length === 0) return runs;
  const characters = [...lead.text];
  if (characters.length <= LEAD_CHARACTERS) return runs;
  const kept = characters
    .slice(-LEAD_CHARACTERS)
    .join('')
    .replace(/^\S*\s/, '');
  return [{ text: `…${kept}`, matched: false }, ...rest];
}

function Runs({ runs }: { runs: Highlighted }): ReactNode {
  // biome-ignore lint/suspicious/noArrayIndexKey: runs have no identity but their place.
  return runs.map(({ text, matched }, index) => (matched ? <mark key={index}>{plain(text)}</mark> : plain(text)));
}

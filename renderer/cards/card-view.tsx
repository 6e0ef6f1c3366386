import './card-view.css';
import { ExternalLink } from 'lucide-react';
import { Fragment, type ReactNode } from 'react';
import { CARD_WORDS, type Card } from '../../electron/contract/card.ts';
import { tell } from '../bridge.ts';
import { Button } from '../components/button.tsx';
import { CardIcon } from '../components/item-icon.tsx';
import { plain } from '../format.ts';
import { LinkedText } from '../mail/linked-text.tsx';
import { cardRows } from './card-rows.ts';

/** A meeting, contact, task or note. Its title is left out where `shownTitle`, above it, is the same. */
export function CardView({ card, shownTitle }: { card: Card; shownTitle?: string }): ReactNode {
  const { kind, text, fileId } = card;
  const title = plain(card.title).trim();
  const rows = cardRows(card);
  return (
    // biome-ignore lint/a11y/useSemanticElements: it groups facts, not a form's fields.
    <div className="item-card" role="group" aria-label={CARD_WORDS[kind]}>
      <header>
        <CardIcon kind={kind} />
        <h3 dir="auto">
          {title && title !== shownTitle ? (
            <>
              <small>{CARD_WORDS[kind]}</small> {title}
            </>
          ) : (
            CARD_WORDS[kind]
          )}
        </h3>
        {fileId && (
          <Button label="Open in calendar" icon={ExternalLink} look="quiet" onClick={() => tell('open', fileId)} />
        )}
      </header>
      {rows.length > 0 && (
        <dl>
          {rows.map(({ label, value, remark }, index) => (
            // biome-ignore lint/suspicious/noArrayIndexKey: a contact may have the same fact twice.
            <Fragment key={index}>
              <dt>{label}</dt>
              <dd>
                <LinkedText text={value} />
                {remark && <small>{remark}</small>}
              </dd>
            </Fragment>
          ))}
        </dl>
      )}
      {text && (
        <p dir="auto">
          <LinkedText text={text} />
        </p>
      )}
    </div>
  );
}

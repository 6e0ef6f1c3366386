import './conversation.css';
import { MessagesSquare } from 'lucide-react';
import type { ReactNode } from 'react';
import { request } from '../bridge.ts';
import { formatCount, formatDateTime, plain, titleOf } from '../format.ts';
import { revision } from '../state/from-main.ts';
import { select } from '../state/selection.ts';
import { useLoaded, useStore } from '../state/store.ts';

/** The message that was chosen here. The view is made anew for it, and must get the keyboard's focus back. */
let chosenId: string | undefined;

/** The messages that replies link to this one, oldest first. */
export function Conversation({ id }: { id: string }): ReactNode {
  const { value: conversation } = useLoaded(useStore(revision), () => request('conversation', id));
  if (!conversation?.messages.length) return null;
  const { messages, cut } = conversation;
  return (
    <section className="conversation" aria-label="Conversation">
      <h3>
        <MessagesSquare size={14} />
        {cut ? 'The nearest ' : ''}
        {formatCount(messages.length, 'message')} in this conversation
      </h3>
      <ul>
        {messages.map(({ item, sender, date }) => (
          <li key={item.id}>
            <button
              type="button"
              aria-current={item.id === id}
              ref={item.id === id ? reveal : undefined}
              onClick={() => {
                chosenId = item.id === id ? undefined : item.id;
                select([item.id]);
              }}
              data-id={item.id}
            >
              <span className="clipped">{plain(sender ?? '') || 'No sender'}</span>
              <span className="clipped">{titleOf(item)}</span>
              <time dateTime={date}>{formatDateTime(date)}</time>
            </button>
          </li>
        ))}
      </ul>
    </section>
  );
}

/** Scrolls the list alone, not the message around it. */
function reveal(button: HTMLButtonElement | null): void {
  const list = button?.closest('ul');
  if (!button || !list) return;
  list.scrollTop = button.offsetTop - (list.clientHeight - button.offsetHeight) / 2;
  if (chosenId === button.dataset.id) button.focus({ preventScroll: true });
  chosenId = undefined;
}

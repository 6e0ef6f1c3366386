import './search-box.css';
import { Folder, type LucideIcon, Tag, User } from 'lucide-react';
import { type KeyboardEvent, type ReactNode, useId, useMemo, useRef, useState } from 'react';
import { flushSync } from 'react-dom';
import { plain } from '../format.ts';
import { changeQuery, query } from '../state/query.ts';
import { useStore } from '../state/store.ts';
import { type Suggestion, suggest } from './suggest.ts';
import { useKnown } from './use-known.ts';

const KINDS: Record<Suggestion['operator'], [label: string, icon: LucideIcon]> = {
  from: ['From', User],
  to: ['To', User],
  in: ['In folder', Folder],
  tag: ['Tagged', Tag],
};
const NONE = -1;

/** The field that one searches in. While one types, it suggests senders, folders and tags. */
export function SearchBox(): ReactNode {
  const { text } = useStore(query);
  const listId = useId();
  const input = useRef<HTMLInputElement>(null);
  const [isTyping, setTyping] = useState(false);
  const [caret, setCaret] = useState(0);
  const [active, setActive] = useState(NONE);
  const known = useKnown(isTyping ? text : undefined);
  const suggestions = useMemo(() => (isTyping ? suggest(text, caret, known) : []), [isTyping, known, text, caret]);
  const isOpen = suggestions.length > 0;

  function close(): void {
    setTyping(false);
    setActive(NONE);
  }

  function choose(suggestion: Suggestion): void {
    close();
    flushSync(() => changeQuery({ text: suggestion.text }));
    input.current?.setSelectionRange(suggestion.caret, suggestion.caret);
  }

  function onKeyDown(event: KeyboardEvent): void {
    const { key, nativeEvent, ctrlKey, metaKey, altKey } = event;
    // Ctrl with Alt is how Windows reports AltGr, which types the @ on many keyboards.
    const isShortcut = metaKey || (ctrlKey && !altKey);
    if (nativeEvent.isComposing || (!isShortcut && (key.length === 1 || key === 'Backspace'))) {
      setTyping(true);
      setActive(NONE);
      return;
    }
    const chosen = suggestions[active];
    if (chosen && (key === 'Enter' || key === 'Tab')) choose(chosen);
    else if (key === 'ArrowDown' && active < suggestions.length - 1) setActive(active + 1);
    else if (key === 'ArrowUp' && chosen) setActive(active - 1);
    else if (key === 'Escape' && isOpen) close();
    else if (key === 'ArrowDown' || key === 'Enter') focusResults();
    else return;
    event.preventDefault();
  }

  return (
    <>
      <input
        ref={input}
        type="search"
        aria-label="Search"
        aria-autocomplete="list"
        aria-controls={isOpen ? listId : undefined}
        aria-activedescendant={suggestions[active] && `${listId}-${active}`}
        placeholder="Search mail and attachments"
        value={text}
        onChange={({ target }) => {
          setCaret(target.selectionEnd ?? 0);
          changeQuery({ text: target.value });
        }}
        onSelect={({ currentTarget }) => setCaret(currentTarget.selectionEnd ?? 0)}
        onKeyDown={onKeyDown}
        onBlur={close}
      />
      {isOpen && (
        <div id={listId} className="search-suggestions" role="listbox" aria-label="Suggestions">
          {suggestions.map((suggestion, index) => {
            const [label, Icon] = KINDS[suggestion.operator];
            return (
              // biome-ignore lint/a11y: the text field keeps the focus, takes the keys and names its active option.
              <div
                key={suggestion.text}
                id={`${listId}-${index}`}
                role="option"
                aria-selected={index === active}
                onMouseDown={(event) => event.preventDefault()}
                onClick={() => choose(suggestion)}
              >
                <Icon size={15} />
                <span className="clipped">
                  <small>{label}</small> {plain(suggestion.name)} <small>{plain(suggestion.detail)}</small>
                </span>
              </div>
            );
          })}
        </div>
      )}
    </>
  );
}

function focusResults(): void {
  document.querySelector<HTMLElement>('[role=listbox]:not(.search-suggestions)')?.focus();
}

import './find-bar.css';
import { ChevronDown, ChevronUp, TextSearch, X } from 'lucide-react';
import { type KeyboardEvent, type ReactNode, useEffect, useRef, useState } from 'react';
import { Button } from '../components/button.tsx';
import { formatNumber } from '../format.ts';
import { query } from '../state/query.ts';
import { useStore } from '../state/store.ts';
import { type Finder, finder, typed } from './state.ts';

/** Comes with Ctrl+F, or by itself when the library's search has matches in the item that is shown. */
export function FindBar(): ReactNode {
  const [found, text, searchText] = [useStore(finder), useStore(typed), useStore(query).text];
  const [isDismissed, setDismissed] = useState(false);
  const field = useRef<HTMLInputElement>(null);
  const isOpen = text !== null;

  useEffect(() => () => typed.set(null), []);
  useEffect(() => {
    if (isOpen) field.current?.focus();
  }, [isOpen]);

  function close(): void {
    typed.set(null);
    setDismissed(true);
    document.querySelector<HTMLElement>('.detail')?.focus();
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.nativeEvent.isComposing) return;
    if (event.key === 'Escape') close();
    else if (event.key === 'Enter' && event.target === field.current) found?.step(event.shiftKey ? -1 : 1);
    else return;
    event.preventDefault();
  }

  if (!isOpen && (isDismissed || !found?.count)) return null;
  const stepper = (by: 1 | -1) => ({ look: 'icon', disabled: !found?.count, onClick: () => found?.step(by) }) as const;
  return (
    <search className="find-bar" aria-label="This item" onKeyDown={onKeyDown}>
      <TextSearch size={16} />
      <input
        ref={field}
        aria-label="Find in this item"
        placeholder={found?.count ? searchText : 'Find in this item'}
        value={text ?? ''}
        onChange={(event) => typed.set(event.target.value)}
      />
      <output>{found && (found.count > 0 || text?.trim()) ? describe(found) : ''}</output>
      <Button label="Previous match" icon={ChevronUp} {...stepper(-1)} />
      <Button label="Next match" icon={ChevronDown} {...stepper(1)} />
      <Button label="Close the find bar" icon={X} look="icon" onClick={close} />
    </search>
  );
}

function describe({ count, hasMore, index, isSearching }: Finder): string {
  if (index < 0) return isSearching ? 'Searching…' : 'No matches';
  return `${formatNumber(index + 1)} of ${formatNumber(count)}${hasMore || isSearching ? '+' : ''}`;
}

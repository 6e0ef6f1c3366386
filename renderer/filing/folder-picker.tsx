import '../components/placeholder.css';
import './folder-picker.css';
import { type KeyboardEvent, type ReactNode, useEffect, useId, useMemo, useRef, useState } from 'react';
import { DialogForm } from '../components/form.tsx';
import { formatNumber, plain } from '../format.ts';
import { closeDialog } from '../state/dialog.ts';
import type { Loaded } from '../state/store.ts';
import { choicesFor, type Destinations } from './folder-choices.ts';

interface FolderPickerProps {
  destinations: Loaded<Destinations>;
  action?: string;
  /** The dialog closes when this resolves. */
  onPick(path: string): Promise<void>;
}

/** A dialog's form that finds a folder, or names a new one, as one types. */
export function FolderPicker({
  destinations: { value, error },
  action = 'Move',
  onPick,
}: FolderPickerProps): ReactNode {
  const listId = useId();
  const input = useRef<HTMLInputElement>(null);
  const [typed, setTyped] = useState('');
  // Counted rather than kept as a place in the list, so that arrow keys work before the folders have loaded.
  const [stepsDown, setStepsDown] = useState(0);
  // Someone who knows the folder's name presses Enter before the folders have loaded.
  const [isEarly, setEarly] = useState(false);
  // But after a → that had no folder to go into, that Enter would pick another folder than they meant.
  const stayedOutside = useRef(false);
  const { choices, hidden } = useMemo(() => choicesFor(value, typed), [value, typed]);
  const isLoading = !value?.paths;
  const choice = isLoading ? choices[stepsDown] : choices.at(stepsDown % choices.length);
  const isWaiting = isLoading && !choice && !error;
  const active = choice ? choices.indexOf(choice) : -1;

  useEffect(() => {
    if (!isEarly || isWaiting) return;
    setEarly(false);
    input.current?.form?.requestSubmit();
  }, [isEarly, isWaiting]);
  useEffect(() => {
    if (choice) document.getElementById(`${listId}-${active}`)?.scrollIntoView({ block: 'nearest' });
  }, [listId, active, choice]);

  function type(text: string): void {
    setTyped(text);
    setStepsDown(0);
  }

  function onKeyDown(event: KeyboardEvent<HTMLInputElement>): void {
    if (event.nativeEvent.isComposing || isEarly) return;
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    const goesInside = event.key === 'ArrowRight' && event.currentTarget.selectionStart === typed.length;
    if (goesInside && isWaiting) stayedOutside.current = true;
    if (step) setStepsDown(stepsDown + step);
    else if (goesInside && choice?.path) type(choice.path.replace(/\/?$/, '/'));
    else return;
    event.preventDefault();
  }

  async function pick(): Promise<void> {
    if (isWaiting) return setEarly(!stayedOutside.current);
    if (!choice) throw new Error(error ?? 'Type a name for the new folder.');
    await onPick(choice.path);
    closeDialog();
  }

  return (
    <DialogForm action={action} isValid={!error || Boolean(choice)} onSubmit={pick}>
      <input
        ref={input}
        role="combobox"
        aria-label="Folder"
        aria-expanded={choices.length > 0}
        aria-autocomplete="list"
        aria-controls={listId}
        aria-activedescendant={choice && `${listId}-${active}`}
        placeholder="Find a folder, or name a new one"
        value={typed}
        readOnly={isEarly}
        onChange={({ target }) => type(target.value)}
        onKeyDown={onKeyDown}
        data-autofocus
      />
      <div
        id={listId}
        className="folder-choices"
        role="listbox"
        aria-label="Folders"
        aria-busy={isLoading}
        tabIndex={-1}
      >
        {choices.map(({ path, icon: Icon, name, place, remark }, index) => (
          // biome-ignore lint/a11y: the text field keeps the focus, takes the keys and names its active option.
          <div
            key={path}
            id={`${listId}-${index}`}
            role="option"
            aria-selected={index === active}
            onMouseDown={(event) => event.preventDefault()}
            onClick={() => setStepsDown(index)}
            onDoubleClick={() => input.current?.form?.requestSubmit()}
          >
            <Icon size={16} />
            <span className="clipped" title={plain(path)}>
              {plain(name)} {place && <small>{plain(place)}</small>}
            </span>
            {remark && <small>{remark}</small>}
          </div>
        ))}
      </div>
      <p className="folder-hint">
        {error ?? (
          <span className="folder-keys">
            {hidden > 0
              ? `Type to find the other ${formatNumber(hidden)}.`
              : `↑ ↓ to choose, → to go inside, Enter to ${action.toLowerCase()}.`}
          </span>
        )}
        {isLoading && !error && <span className="loading"> Reading folders…</span>}
      </p>
    </DialogForm>
  );
}

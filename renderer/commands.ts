import { COMMAND_NAMES, COMMANDS, type Command } from '../electron/contract/commands.ts';
import type { Item } from '../electron/contract/item.ts';
import { listen, request, tell } from './bridge.ts';
import { formatCount, titleOf } from './format.ts';
import { isTextField, matchesShortcut } from './shortcuts.ts';
import { dialog } from './state/dialog.ts';
import { appState, refresh } from './state/from-main.ts';
import { showError, showNotice } from './state/notices.ts';
import { changeQuery, type Query, query } from './state/query.ts';
import { select, selection, selectsNext, shownDetails } from './state/selection.ts';
import { createStore } from './state/store.ts';

interface Action {
  when?(): boolean;
  run(): unknown;
}

/** Each removal that can be undone, oldest first. */
const removals = createStore<string[][]>([]);

const isReady = (): boolean => appState.get()?.library.status === 'ready';
const onlyId = (): string => selection.get()[0] ?? '';
const hasOne = (): boolean => selection.get().length === 1;
const hasAny = (): boolean => selection.get().length > 0;
const details = (): ReturnType<typeof shownDetails.get> =>
  hasOne() && shownDetails.get()?.item.id === onlyId() ? shownDetails.get() : null;
const isInTrash = (): boolean => details()?.trashed ?? query.get().view === 'trash';
const view = (view: Query['view']): Action => ({ when: isReady, run: () => changeQuery({ view }) });

const ACTIONS: Record<Command, Action> = {
  'add-files': { when: isReady, run: () => request('choose-inputs', 'files') },
  'add-folder': { when: isReady, run: () => request('choose-inputs', 'folder') },
  open: { when: hasOne, run: () => request('open', onlyId()) },
  'show-in-folder': { when: () => hasOne() && !isInTrash(), run: () => request('show-in-folder', onlyId()) },
  'save-copy': { when: hasAny, run: () => request('save-copy', selection.get()) },
  unlock: { when: () => mayBeLocked(details()?.item) && !isInTrash(), run: openUnlockDialog },
  remove: { when: () => hasAny() && !isInTrash(), run: removeSelected },
  restore: { when: () => hasAny() && isInTrash(), run: restoreSelected },
  'undo-remove': { when: () => removals.get().length > 0, run: undoRemoval },
  'empty-trash': { when: isReady, run: () => request('empty-trash').then(refresh) },
  find: { when: isReady, run: () => document.querySelector<HTMLInputElement>('input[type=search]')?.select() },
  'view-all': view('all'),
  'view-unfiled': view('unfiled'),
  'view-messages': view('messages'),
  'view-attachments': view('attachments'),
  'view-attention': view('attention'),
  'view-trash': view('trash'),
  'show-library': { when: isReady, run: () => request('show-library') },
  export: { when: isReady, run: () => dialog.set({ name: 'export' }) },
  'import-file': { when: isReady, run: () => request('import', 'file') },
  'import-folder': { when: isReady, run: () => request('import', 'folder') },
  verify: { when: isReady, run: () => request('verify') },
  rebuild: { when: isReady, run: () => request('rebuild') },
  settings: { run: () => dialog.set({ name: 'settings' }) },
  help: { run: () => dialog.set({ name: 'help' }) },
  'toggle-shelf': { run: () => request('toggle-shelf') },
  'check-drag': { run: () => dialog.set({ name: 'drag-check' }) },
  'copy-diagnostics': { run: () => request('copy-diagnostics') },
};

export function runCommand(command: Command): void {
  if (isEnabled(command)) Promise.resolve(ACTIONS[command].run()).catch(showError);
}

export function showSelectionMenu(): void {
  const available = (commands: Command[]): Command[] => commands.filter(isEnabled);
  const getting = available(['open', 'show-in-folder', 'save-copy', 'unlock']);
  tell('show-context-menu', [...getting, null, ...available(['remove', 'restore'])]);
}

/** Takes commands from the menus and the keyboard, and tells the menus which apply. */
export function listenForCommands(): void {
  listen('command', runCommand);
  document.addEventListener('keydown', runShortcut);

  let told = '';
  for (const store of [appState, selection, shownDetails, query, removals, dialog]) {
    store.subscribe(() => {
      const enabled = COMMAND_NAMES.filter(isEnabled);
      if (enabled.join() !== told) tell('enable-commands', enabled);
      told = enabled.join();
    });
  }
}

function isEnabled(command: Command): boolean {
  return dialog.get() === null && (ACTIONS[command].when?.() ?? true);
}

function runShortcut(event: KeyboardEvent): void {
  const command = COMMAND_NAMES.find((name) => matchesShortcut(event, COMMANDS[name].shortcut ?? ''));
  if (!command || event.defaultPrevented || !isEnabled(command)) return;
  const isTaken =
    isTextField(event.target) || (command === 'open' && document.activeElement?.matches('button, summary'));
  if (COMMANDS[command].contextual && isTaken) return;
  event.preventDefault();
  runCommand(command);
}

/** A blob with neither a header nor a telling name is stored as an unknown file. */
export function mayBeLocked(item: Item | undefined): boolean {
  return item?.status === 'locked' || item?.mediaType === 'application/octet-stream';
}

function openUnlockDialog(): void {
  const item = details()?.item;
  if (item) dialog.set({ name: 'unlock', item });
}

async function removeSelected(): Promise<void> {
  const [ids, name] = [selection.get(), nameOfSelection()];
  await moveSelected('remove');
  removals.set([...removals.get(), ids]);
  const action = { label: 'Undo', run: () => runCommand('undo-remove') };
  showNotice({ text: `Moved ${name} to the trash.`, important: false, action });
}

async function restoreSelected(): Promise<void> {
  const name = nameOfSelection();
  await moveSelected('restore');
  showNotice({ text: `Restored ${name}.`, important: false });
}

async function moveSelected(move: 'remove' | 'restore'): Promise<void> {
  const ids = selection.get();
  await request(move, ids);
  if (selection.get() === ids) {
    select([]);
    selectsNext.set(true);
  }
  refresh();
}

async function undoRemoval(): Promise<void> {
  const ids = removals.get().at(-1) ?? [];
  removals.set(removals.get().slice(0, -1));
  await request('restore', ids).catch((error) => {
    throw error.code === 'not-found' ? new Error('That cannot be undone: the trash has been emptied since.') : error;
  });
  select(query.get().view === 'trash' ? [] : ids);
  refresh();
  showNotice({ text: `Restored ${formatCount(ids.length, 'item')}.`, important: false });
}

function nameOfSelection(): string {
  const item = details()?.item;
  return item ? `“${titleOf(item)}”` : formatCount(selection.get().length, 'item');
}

import { COMMAND_NAMES, COMMANDS, type Command } from '../electron/contract/commands.ts';
import { BLOB_EXTENSION, type Item } from '../electron/contract/item.ts';
import { isPrintable } from '../electron/contract/previews.ts';
import { reprocess } from './activity/reprocess-offer.tsx';
import { listen, request, tell } from './bridge.ts';
import { askForLabels, askToRename, onFolder, onSearch } from './filing/filing-commands.ts';
import { askForNewFolder, askToRemoveFolder, askToRenameFolder } from './filing/folder-edits.ts';
import { describeItems, withoutOpen } from './filing/item-edits.ts';
import { askToRenameSearch, askToSaveSearch, removeSearch } from './filing/search-edits.ts';
import { finder, isInPreview, openFindBar, stepToMatch } from './find/state.ts';
import { formatCount } from './format.ts';
import { askToPrint } from './printing/print-dialog.tsx';
import { isTextField, matchesShortcut } from './shortcuts.ts';
import { dialog } from './state/dialog.ts';
import { shownFolder } from './state/folders.ts';
import { appState, refresh } from './state/from-main.ts';
import { showError } from './state/notices.ts';
import { goTo, isNarrowed, type Query, query } from './state/query.ts';
import { select, selection, selectsNext, shownDetails } from './state/selection.ts';
import { offerUndo, undoLatest, undoSteps } from './state/undo.ts';

interface Action {
  when?(): boolean;
  run(): unknown;
}

const isReady = (): boolean => appState.get()?.library.status === 'ready';
const onlyId = (): string => selection.get()[0] ?? '';
const hasOne = (): boolean => selection.get().length === 1;
const hasAny = (): boolean => selection.get().length > 0;
const details = (): ReturnType<typeof shownDetails.get> =>
  hasOne() && shownDetails.get()?.item.id === onlyId() ? shownDetails.get() : null;
const isInTrash = (): boolean => details()?.trashed ?? query.get().view === 'trash';
const canEdit = (): boolean => hasAny() && !isInTrash();
/** Of several items it is not known here. */
const mayBe = (fits: (item: Item) => boolean): boolean => {
  const item = details()?.item;
  return item ? fits(item) : !hasOne();
};
const view = (view: Query['view']): Action => ({ when: isReady, run: () => goTo({ view }) });

const ACTIONS: Record<Command, Action> = {
  'add-files': { when: isReady, run: () => request('choose-inputs', { kind: 'files', folder: shownFolder() }) },
  'add-folder': { when: isReady, run: () => request('choose-inputs', { kind: 'folder', folder: shownFolder() }) },
  open: { when: hasOne, run: () => request('open', onlyId()) },
  'show-in-folder': { when: () => hasOne() && !isInTrash(), run: () => request('show-in-folder', onlyId()) },
  'save-copy': { when: hasAny, run: () => request('save-copy', selection.get()) },
  'save-attachments': {
    when: () => isReady() && !isInTrash(),
    run: () => dialog.set({ name: 'save-attachments', scope: hasAny() ? 'selection' : 'list' }),
  },
  'save-pdf': {
    when: () => canEdit() && mayBe(({ kind }) => kind === 'message'),
    run: () => dialog.set({ name: 'save-pdf', ids: selection.get() }),
  },
  print: { when: () => canEdit() && mayBe(isPrintable), run: () => askToPrint(selection.get()) },
  unlock: { when: () => mayBeLocked(details()?.item, details()?.children) && !isInTrash(), run: openUnlockDialog },
  move: {
    when: () => canEdit() && !details()?.parent,
    run: () => dialog.set({ name: 'move', ids: selection.get() }),
  },
  rename: { when: canEdit, run: () => askToRename(selection.get()) },
  tag: { when: canEdit, run: () => askForLabels('tag', selection.get()) },
  note: { when: canEdit, run: () => askForLabels('note', selection.get()) },
  remove: { when: canEdit, run: removeSelected },
  restore: { when: () => hasAny() && isInTrash(), run: restoreSelected },
  undo: { when: () => undoSteps.get().length > 0, run: undoLatest },
  'empty-trash': { when: isReady, run: () => request('empty-trash').then(refresh) },
  find: { when: isReady, run: () => (isInPreview() ? openFindBar() : selectSearchBox()) },
  'find-next': { when: () => finder.get() !== null, run: () => stepToMatch(1) },
  'find-previous': { when: () => finder.get() !== null, run: () => stepToMatch(-1) },
  'save-search': { when: () => isReady() && isNarrowed(query.get()), run: askToSaveSearch },
  'rename-search': onSearch(askToRenameSearch),
  'remove-search': onSearch(removeSearch),
  'new-folder': { when: isReady, run: () => askForNewFolder(shownFolder() ?? '') },
  'new-subfolder': onFolder(({ path }) => askForNewFolder(path)),
  'rename-folder': onFolder(askToRenameFolder),
  'move-folder': onFolder((folder) => dialog.set({ name: 'move-folder', folder })),
  'pin-folder': onFolder(({ path }) => request('pin', path)),
  'unpin-folder': onFolder(({ path }) => request('unpin', path)),
  'remove-folder': onFolder(askToRemoveFolder),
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
  reprocess: { when: isReady, run: reprocess },
  rebuild: { when: isReady, run: () => request('rebuild') },
  settings: { run: () => dialog.set({ name: 'settings' }) },
  guide: { run: () => dialog.set({ name: 'guide' }) },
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
  const getting = available(['open', 'show-in-folder', 'save-copy', 'save-attachments', 'save-pdf', 'print', 'unlock']);
  const filing = available(['move', 'rename', 'tag', 'note']);
  const groups = [getting, filing, available(['remove', 'restore'])].filter((group) => group.length > 0);
  tell('show-context-menu', groups.flatMap((group) => [null, ...group]).slice(1));
}

/** Takes commands from the menus and the keyboard, and tells the menus which apply. */
export function listenForCommands(): void {
  listen('command', runCommand);
  document.addEventListener('keydown', runShortcut);

  let told = '';
  for (const store of [appState, selection, shownDetails, query, undoSteps, dialog, finder]) {
    store.subscribe(() => {
      const enabled = COMMAND_NAMES.filter(isEnabled);
      if (enabled.join() !== told) tell('enable-commands', enabled);
      told = enabled.join();
    });
  }
}

/** Keys that are pressed in a frame do not reach the page. */
export function takeFindKeys(frame: Document): void {
  frame.addEventListener('keydown', (event) => runShortcut(event, ['find', 'find-next', 'find-previous']));
}

function isEnabled(command: Command): boolean {
  return dialog.get() === null && (ACTIONS[command].when?.() ?? true);
}

function runShortcut(event: KeyboardEvent, commands = COMMAND_NAMES): void {
  const command = commands.find((name) => matchesShortcut(event, COMMANDS[name].shortcut ?? ''));
  if (!command || event.defaultPrevented || !isEnabled(command)) return;
  const isTaken =
    isTextField(event.target) || (command === 'open' && document.activeElement?.matches('button, summary'));
  if (COMMANDS[command].contextual && isTaken) return;
  event.preventDefault();
  runCommand(command);
}

/** A blob with neither a header nor a telling name is stored as an unknown file. A wrong key may have opened one. */
export function mayBeLocked(item: Item | undefined, children: Item[] = []): boolean {
  if (item?.status === 'locked') return true;
  const isBlob = item?.mediaType === 'application/octet-stream' || BLOB_EXTENSION.test(item?.name ?? '');
  return item?.kind === 'file' && (isBlob || children.some(({ status }) => status === 'unverified'));
}

function selectSearchBox(): void {
  document.querySelector<HTMLInputElement>('input[type=search]')?.select();
}

function openUnlockDialog(): void {
  const item = details()?.item;
  if (item) dialog.set({ name: 'unlock', item });
}

async function removeSelected(): Promise<void> {
  const { ids, name } = await moveSelected('remove');
  offerUndo(`Moved ${name} to the trash.`, async () => {
    const outcome = await request('restore', ids).catch((error) => {
      throw error.code === 'not-found' ? new Error('That cannot be undone: the trash has been emptied since.') : error;
    });
    const restored = withoutOpen(ids, outcome);
    select(query.get().view === 'trash' ? [] : restored);
    return `Restored ${formatCount(restored.length, 'item')}.`;
  });
}

async function restoreSelected(): Promise<void> {
  const { ids, name } = await moveSelected('restore');
  offerUndo(`Restored ${name}.`, async () => {
    const removed = withoutOpen(ids, await request('remove', ids));
    return `Moved ${removed.length < ids.length ? formatCount(removed.length, 'item') : name} back to the trash.`;
  });
}

/** Gives the items that moved, and what to call them. */
async function moveSelected(move: 'remove' | 'restore'): Promise<{ ids: string[]; name: string }> {
  const [selected, name] = [selection.get(), describeItems(selection.get())];
  const ids = withoutOpen(selected, await request(move, selected));
  if (selection.get() === selected) {
    select([]);
    selectsNext.set(true);
  }
  return { ids, name: ids.length < selected.length ? formatCount(ids.length, 'item') : name };
}

export interface CommandDescription {
  /** `&` marks the access key. */
  label: string;
  /** In Electron's accelerator syntax. */
  shortcut?: string;
  /** Text fields and buttons have their own use for the shortcut, so only the page may act on it. */
  contextual?: boolean;
}

const DESCRIPTIONS = {
  'add-files': { label: '&Add files…', shortcut: 'CmdOrCtrl+O' },
  'add-folder': { label: 'Add a &folder…', shortcut: 'CmdOrCtrl+Shift+O' },
  open: { label: '&Open', shortcut: 'Enter', contextual: true },
  'show-in-folder': { label: 'S&how in folder', shortcut: 'CmdOrCtrl+Shift+F' },
  'save-copy': { label: '&Save a copy…', shortcut: 'CmdOrCtrl+S' },
  'save-attachments': { label: 'Save a&ttachments…', shortcut: 'CmdOrCtrl+Shift+S' },
  'save-pdf': { label: 'Save as P&DF…' },
  print: { label: '&Print…', shortcut: 'CmdOrCtrl+P' },
  unlock: { label: 'Un&lock…' },
  move: { label: '&Move to…', shortcut: 'CmdOrCtrl+Shift+V', contextual: true },
  rename: { label: 'Re&name…', shortcut: 'F2', contextual: true },
  tag: { label: 'Ta&gs…', shortcut: 'CmdOrCtrl+T' },
  note: { label: 'Not&e…', shortcut: 'CmdOrCtrl+N' },
  remove: { label: '&Remove', shortcut: 'Delete', contextual: true },
  restore: { label: 'Res&tore' },
  undo: { label: 'Undo last c&hange', shortcut: 'CmdOrCtrl+Z', contextual: true },
  'empty-trash': { label: '&Empty trash…' },
  find: { label: '&Find', shortcut: 'CmdOrCtrl+F' },
  'find-next': { label: 'Ne&xt match', shortcut: 'F3' },
  'find-previous': { label: 'Pre&vious match', shortcut: 'Shift+F3' },
  'save-search': { label: 'Save this &search…', shortcut: 'CmdOrCtrl+D' },
  'rename-search': { label: 'Re&name…' },
  'remove-search': { label: '&Remove' },
  'new-folder': { label: '&New folder…', shortcut: 'CmdOrCtrl+Shift+N' },
  'new-subfolder': { label: 'New &subfolder…' },
  'rename-folder': { label: 'Re&name…' },
  'move-folder': { label: '&Move to…' },
  'pin-folder': { label: '&Pin to the shelf' },
  'unpin-folder': { label: 'Un&pin from the shelf' },
  'remove-folder': { label: '&Remove' },
  'view-all': { label: '&All', shortcut: 'CmdOrCtrl+1' },
  'view-unfiled': { label: 'Not filed &yet', shortcut: 'CmdOrCtrl+6' },
  'view-messages': { label: '&Messages', shortcut: 'CmdOrCtrl+2' },
  'view-attachments': { label: 'Attac&hments', shortcut: 'CmdOrCtrl+3' },
  'view-attention': { label: '&Needs attention', shortcut: 'CmdOrCtrl+4' },
  'view-trash': { label: '&Trash', shortcut: 'CmdOrCtrl+5' },
  'toggle-shelf': { label: 'Drop &shelf', shortcut: 'CmdOrCtrl+Shift+D' },
  'show-library': { label: 'Show the li&brary folder' },
  export: { label: 'E&xport…', shortcut: 'CmdOrCtrl+E' },
  'import-file': { label: '&Import a ZIP…' },
  'import-folder': { label: 'Import a &folder…' },
  verify: { label: '&Verify' },
  reprocess: { label: 'Read stored items &again' },
  rebuild: { label: '&Rebuild the catalogue…' },
  settings: { label: 'Settin&gs…', shortcut: 'CmdOrCtrl+,' },
  guide: { label: '&Guide to everyday jobs' },
  help: { label: '&Search tips and shortcuts', shortcut: 'F1' },
  'check-drag': { label: 'Check &Outlook drag…' },
  'copy-diagnostics': { label: 'Copy &diagnostics' },
} satisfies Record<string, CommandDescription>;

export type Command = keyof typeof DESCRIPTIONS;

/** Menus and the keyboard both go by this table. The page carries the commands out. */
export const COMMANDS: Record<Command, CommandDescription> = DESCRIPTIONS;

export const COMMAND_NAMES = Object.keys(COMMANDS) as Command[];

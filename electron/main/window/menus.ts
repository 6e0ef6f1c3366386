import { app, type ContextMenuParams, Menu, type MenuItemConstructorOptions } from 'electron';
import { COMMAND_NAMES, COMMANDS, type Command } from '../../contract/commands.ts';
import type { Page } from './page.ts';

const IS_MAC = process.platform === 'darwin';
const SEPARATOR: MenuItemConstructorOptions = { type: 'separator' };

export function installMenus(page: Page): void {
  const commands = (...names: (Command | null)[]): MenuItemConstructorOptions[] => commandItems(page, names);
  const appMenu: MenuItemConstructorOptions = {
    label: app.name,
    submenu: [
      ...roles('about', null),
      ...commands('settings', null),
      ...roles('services', null, 'hide', 'hideOthers', 'unhide', null, 'quit'),
    ],
  };
  const template: MenuItemConstructorOptions[] = [
    ...(IS_MAC ? [appMenu] : []),
    {
      label: '&File',
      submenu: [
        ...commands(
          'add-files',
          'add-folder',
          'new-folder',
          null,
          'open',
          'show-in-folder',
          'save-copy',
          'save-attachments',
          'save-pdf',
          'print',
          'unlock',
          null,
        ),
        ...(IS_MAC ? roles('close') : [...commands('settings', null), ...roles('quit')]),
      ],
    },
    {
      label: '&Edit',
      submenu: [
        ...roles('undo', 'redo', null, 'cut', 'copy', 'paste', 'selectAll', null),
        ...commands('find', 'find-next', 'find-previous', 'save-search', null),
        ...commands('move', 'rename', 'tag', 'note', null, 'remove', 'restore', 'undo'),
      ],
    },
    {
      label: '&View',
      submenu: [
        ...commands(
          'view-all',
          'view-unfiled',
          'view-messages',
          'view-attachments',
          'view-attention',
          'view-trash',
          null,
        ),
        ...commands('toggle-shelf', null),
        ...roles('zoomIn', 'zoomOut', 'resetZoom', null, 'togglefullscreen'),
      ],
    },
    {
      label: '&Library',
      submenu: [
        ...commands('show-library', null, 'export', 'import-file', 'import-folder', null),
        ...commands('verify', 'reprocess', 'rebuild', null, 'empty-trash'),
      ],
    },
    ...(IS_MAC ? roles('windowMenu') : []),
    {
      role: 'help',
      submenu: [...commands('guide', 'help', 'check-drag', 'copy-diagnostics'), ...(IS_MAC ? [] : roles('about'))],
    },
  ];
  Menu.setApplicationMenu(Menu.buildFromTemplate(template));
  page.window.webContents.on('context-menu', (_, place) => popUp(page, textItems(place)));
}

export function enableCommands(enabled: Command[]): void {
  for (const command of COMMAND_NAMES) {
    const item = Menu.getApplicationMenu()?.getMenuItemById(command);
    if (item) item.enabled = enabled.includes(command);
  }
}

export function showContextMenu(page: Page, commands: (Command | null)[]): void {
  popUp(page, commandItems(page, commands));
}

function popUp(page: Page, items: MenuItemConstructorOptions[]): void {
  if (items.length > 0) Menu.buildFromTemplate(items).popup({ window: page.window });
}

function textItems({ isEditable, selectionText }: ContextMenuParams): MenuItemConstructorOptions[] {
  if (isEditable) return roles('cut', 'copy', 'paste', null, 'selectAll');
  return selectionText ? roles('copy') : [];
}

function roles(...names: (MenuItemConstructorOptions['role'] | null)[]): MenuItemConstructorOptions[] {
  return names.map((role) => (role ? { role } : SEPARATOR));
}

function commandItems(page: Page, commands: (Command | null)[]): MenuItemConstructorOptions[] {
  return commands.map((command) => {
    if (!command) return SEPARATOR;
    const { label, shortcut, contextual } = COMMANDS[command];
    return {
      id: command,
      label,
      // macOS cannot show a shortcut without also taking it.
      accelerator: contextual && IS_MAC ? undefined : shortcut,
      registerAccelerator: !contextual,
      click: () => page.send('command', command),
    };
  });
}

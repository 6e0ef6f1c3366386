import { appState } from './state/from-main.ts';

type Keys = Pick<KeyboardEvent, 'key' | 'code' | 'ctrlKey' | 'metaKey' | 'shiftKey' | 'altKey'>;

function isMac(): boolean {
  return appState.get()?.platform === 'darwin';
}

/** Command on macOS, Control elsewhere. */
export function hasModifier(event: Pick<Keys, 'ctrlKey' | 'metaKey'>): boolean {
  return isMac() ? event.metaKey : event.ctrlKey;
}

export function matchesShortcut(event: Keys, shortcut: string): boolean {
  const parts = shortcut.split('+');
  return (
    keyOf(event) === parts.at(-1)?.toLowerCase() &&
    hasModifier(event) === parts.includes('CmdOrCtrl') &&
    event.shiftKey === parts.includes('Shift') &&
    !event.altKey
  );
}

export function describeShortcut(shortcut: string): string {
  return isMac() ? shortcut.replace('CmdOrCtrl+', '⌘').replace('Shift+', '⇧') : shortcut.replace('CmdOr', '');
}

export function isTextField(target: EventTarget | null): boolean {
  return target instanceof Element && target.matches('input, textarea, select');
}

function keyOf({ key, code }: Keys): string {
  if (key === 'Backspace' && isMac()) return 'delete';
  // Digits on a French keyboard and letters on a Russian one go by their place.
  const byPlace = /^Digit(\d)$/.exec(code) ?? (/^[ -~]+$/.test(key) ? null : /^Key(\w)$/.exec(code));
  return (byPlace?.[1] ?? key).toLowerCase();
}

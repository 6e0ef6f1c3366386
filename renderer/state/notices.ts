import { messageOf } from '../../electron/contract/failure.ts';
import type { Notice } from '../../electron/contract/ipc.ts';
import { createStore } from './store.ts';

const SHOWN_NOTICES = 3;

export interface ShownNotice extends Notice {
  id: number;
  /** Whoever showed it takes it away. */
  isLasting?: boolean;
  action?: { label: string; run(): void };
}

export const notices = createStore<ShownNotice[]>([]);
let lastId = 0;

/** A passing notice gives way to the next one, so that only one Undo is ever on offer. Gives its id. */
export function showNotice(notice: Omit<ShownNotice, 'id'>): number {
  const kept = notices.get().filter(({ text, important }) => important && text !== notice.text);
  notices.set([...kept, { ...notice, id: ++lastId }].slice(-SHOWN_NOTICES));
  return lastId;
}

export function dismissNotice(id: number): void {
  notices.set(notices.get().filter((notice) => notice.id !== id));
}

export function showError(error: unknown): void {
  showNotice({ text: messageOf(error), important: true });
}

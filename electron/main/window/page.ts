import type { BrowserWindow } from 'electron';
import { PAGE_URL } from '../../contract/addresses.ts';
import type { Events, Notice } from '../../contract/ipc.ts';

/** Main's line to the page in the window. */
export class Page {
  readonly window: BrowserWindow;
  /** Notices wait here until a page is listening. */
  #waiting: Notice[] | null = [];

  constructor(window: BrowserWindow) {
    this.window = window;
    window.webContents.on('render-process-gone', (_, { reason }) => {
      this.#waiting ??= [];
      // A page that never came up would only die again.
      if (reason !== 'clean-exit' && this.#waiting.length === 0) {
        this.warn('The window stopped unexpectedly and was reloaded. Everything stored is safe.');
        setImmediate(() => this.load());
      }
    });
  }

  load(): void {
    // It rejects when the window closes while loading.
    this.window.loadURL(PAGE_URL).catch(() => {});
  }

  markListening(): void {
    const waiting = this.#waiting ?? [];
    this.#waiting = null;
    for (const notice of waiting) this.send('notice', notice);
  }

  send<E extends keyof Events>(event: E, payload: Events[E]): void {
    if (!this.#waiting && !this.window.isDestroyed()) this.window.webContents.send(event, payload);
  }

  inform(text: string): void {
    this.#notify({ text, important: false });
  }

  warn(text: string): void {
    this.#notify({ text, important: true });
  }

  #notify(notice: Notice): void {
    this.#waiting?.push(notice);
    this.send('notice', notice);
  }
}

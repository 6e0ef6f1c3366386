import type { BrowserWindow } from 'electron';
import { PAGE_URL } from '../../contract/addresses.ts';
import type { Events, Notice } from '../../contract/ipc.ts';
import { log, logged } from '../../engine/log.ts';

/** Sends main's events to the page in the window. */
export class Page {
  /** Notices wait here until a page is listening. */
  #waiting: Notice[] | null = [];

  constructor(
    readonly window: BrowserWindow,
    private readonly url = PAGE_URL,
  ) {
    window.webContents.on('render-process-gone', (_, { reason }) => {
      log('the page stopped', { code: reason });
      const wasListening = this.#waiting === null;
      this.#waiting ??= [];
      // A page that died before it was listening would only die again.
      if (reason !== 'clean-exit' && wasListening) {
        this.warn('The window stopped unexpectedly and was reloaded. Everything stored is safe.');
        setImmediate(() => this.load());
      }
    });
  }

  load(): void {
    this.window.loadURL(this.url).catch(logged('loading the page failed'));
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

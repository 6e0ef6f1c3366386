import { EventEmitter } from 'node:events';
import { join } from 'node:path';
import type { BrowserWindow } from 'electron';
import * as v from 'valibot';
import { log } from '../../engine/log.ts';
import { JsonFile } from '../settings/json-file.ts';
import { boundsSchema } from '../window/main-window.ts';
import { createShelfWindow, keepOnScreen } from './shelf-window.ts';

const PLACE = { bounds: v.optional(boundsSchema), isShown: v.optional(v.boolean(), false) };
/** Saving waits until the shelf has been let go. */
const SETTLE_MS = 500;

/** Shows and hides the shelf. Its window is made on first use and then kept, so that hiding it interrupts no drop. */
export class Shelf extends EventEmitter<{ created: [BrowserWindow]; change: [] }> {
  readonly #place: JsonFile<typeof PLACE>;
  #window?: BrowserWindow;
  #isShown = false;

  constructor(stateFolder: string) {
    super();
    this.#place = new JsonFile(join(stateFolder, 'shelf.json'), PLACE);
  }

  get isShown(): boolean {
    return this.#isShown;
  }

  /** Brings it back if it was shown when Intray last ended. */
  restore(): void {
    if (this.#place.value.isShown) this.setShown(true);
  }

  setShown(isShown: boolean): void {
    this.#isShown = isShown;
    if (isShown) {
      this.#window ??= this.#create();
      // Its display may have been unplugged while it was hidden.
      keepOnScreen(this.#window);
      this.#window.showInactive();
    } else {
      this.#window?.hide();
    }
    this.#save();
    this.emit('change');
  }

  #create(): BrowserWindow {
    const window = createShelfWindow(this.#place.value.bounds);
    let settling: NodeJS.Timeout | undefined;
    const saveSoon = (): void => {
      clearTimeout(settling);
      settling = setTimeout(() => this.#save(), SETTLE_MS);
    };
    window.on('move', saveSoon).on('resize', saveSoon);
    window.on('close', (event) => {
      event.preventDefault();
      this.setShown(false);
    });
    this.emit('created', window);
    return window;
  }

  /** For quitting: the shelf comes back at the next start. */
  close(): void {
    this.#save();
    this.#window?.destroy();
    this.#window = undefined;
  }

  #save(): void {
    if (!this.#window) return;
    try {
      this.#place.update({ bounds: this.#window.getBounds(), isShown: this.#isShown });
    } catch (error) {
      log('saving the shelf’s place failed', error);
    }
  }
}

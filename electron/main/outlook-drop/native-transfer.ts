import type { WindowPoint } from '../../contract/drag.ts';
import { messageOf } from '../../contract/failure.ts';
import { log } from '../../engine/log.ts';
import type { Transfer, TransferEntry } from '../../ole/receiver.ts';
import type { DragFacts, DropListener } from '../../ole/win32/drop-target.ts';
import type { ReadLimits } from '../../ole/win32/reader.ts';
import type { CrashMarker } from './crash-marker.ts';
import { loadOle } from './load-ole.ts';

export const READ_LIMITS: ReadLimits = {
  holdMilliseconds: 3000,
  holdBytes: 128 * 1024 * 1024,
  dropMilliseconds: 120_000,
  pasteMilliseconds: 30_000,
};

const COMPATIBILITY_MODE =
  'Drags from classic Outlook still work, but pass through the temp folder, and one that fails is not reported.';

const NOTICES = {
  crashed: `Intray closed unexpectedly during a drop or paste, so it uses compatibility mode until it is next started. ${COMPATIBILITY_MODE}`,
  unavailable: (reason: string) =>
    `Intray could not set up direct drops from Outlook (${reason}), so it uses compatibility mode. ${COMPATIBILITY_MODE}`,
  emptyDrop: 'That drop held no files. Save what you dragged to a folder and add it from there.',
  emptyPaste: 'There is nothing on the clipboard to store. Copy a message, a file or an image, then paste again.',
  compatibilityPaste:
    'There is no file or image on the clipboard. Messages copied in Outlook cannot be pasted in compatibility mode: drag them instead.',
};

export interface TransferWindow {
  getNativeWindowHandle(): Buffer;
  once(event: 'closed', listener: () => void): unknown;
}

export interface TransferHost {
  /** Both promises must last until the input is finished with: its source may free it straight afterwards. */
  intake: {
    addStream(
      input: { name: string; size?: number; chunks: AsyncIterable<Uint8Array> },
      folder?: string,
    ): Promise<void>;
    addPaths(paths: string[], folder?: string): Promise<void>;
    reportFailure(name: string, message: string): void;
  };
  /** One for all windows. */
  marker: CrashMarker;
  pointer: {
    /** Null when the drag has gone. */
    hover(point: WindowPoint | null): void;
    /** Gives the library's folder that is shown at that point, if any. */
    drop(point: WindowPoint): Promise<string | undefined>;
  };
  observer?: DragObserver;
  notify(text: string): void;
}

/** Hears how each drag is handled. */
export interface DragObserver {
  offered(inspect: () => DragFacts): void;
  /** The drop kept the window waiting for so long. */
  held(milliseconds: number): void;
  received(entry: TransferEntry): void;
}

/** Takes the drops and pastes that Chromium handles badly or not at all. Only Windows has any. */
export class NativeTransfer {
  readonly #limits: ReadLimits;
  readonly #marker: CrashMarker;
  #enabled = false;
  #closed = false;
  #unwrap?: () => void;

  constructor(
    private readonly window: TransferWindow,
    private readonly host: TransferHost,
    limits = READ_LIMITS,
  ) {
    this.#limits = limits;
    this.#marker = host.marker;
    window.once('closed', () => {
      this.#closed = true;
      void this.setEnabled(false);
      this.#marker.clear();
    });
  }

  /** Undefined on systems that have no such drops. */
  get isInForce(): boolean | undefined {
    return loadOle && this.#unwrap !== undefined;
  }

  /** Until this enables it, and whenever it cannot, Chromium's own handling is in force. */
  async setEnabled(enabled: boolean): Promise<void> {
    const load = loadOle;
    if (!load || enabled === this.#enabled) return;
    this.#enabled = enabled;
    if (enabled && this.#marker.crashedLastTime) return this.host.notify(NOTICES.crashed);
    try {
      this.#removeWrapper();
      if (!enabled) return;
      await this.#marker.during(async () => {
        const { wrapDropTarget } = await load();
        if (!this.#enabled || this.#closed || this.#unwrap) return;
        this.#unwrap = wrapDropTarget(this.window.getNativeWindowHandle(), this.#dropListener(), this.#limits);
      });
    } catch (error) {
      log('taking over drops failed', error);
      this.host.notify(NOTICES.unavailable(messageOf(error)));
    }
  }

  /** For a paste in which the page found no file or image. */
  async paste(folder?: string): Promise<void> {
    const load = loadOle;
    if (!load) return this.host.notify(NOTICES.emptyPaste);
    if (!this.#enabled || this.#marker.crashedLastTime) return this.host.notify(NOTICES.compatibilityPaste);
    await this.#store(
      async () => (await load()).readClipboard(this.#limits),
      NOTICES.emptyPaste,
      Promise.resolve(folder),
    );
  }

  #removeWrapper(): void {
    const unwrap = this.#unwrap;
    this.#unwrap = undefined;
    unwrap?.();
  }

  #dropListener(): DropListener {
    const { pointer, observer } = this.host;
    return {
      onDrag: (active) => this.#marker.mark('drag', active),
      onOffer: (inspect) => observer?.offered(inspect),
      onHover: (point) => pointer.hover(point),
      onDrop: (point, read) => {
        // Asked before reading, which may take seconds: the page may look different by then.
        const folder = pointer.drop(point);
        const start = performance.now();
        const transfer = read();
        observer?.held(performance.now() - start);
        void this.#store(async () => transfer, NOTICES.emptyDrop, folder);
      },
      onFault: (error) => {
        this.#marker.mark('drag', false);
        this.#reportFault(error);
      },
    };
  }

  async #store(open: () => Promise<Transfer>, noticeIfEmpty: string, aim?: Promise<string | undefined>): Promise<void> {
    const { intake, observer } = this.host;
    try {
      await this.#marker.during(async () => {
        let empty = true;
        for await (const entry of await open()) {
          empty = false;
          observer?.received(entry);
          if (entry.kind === 'file') await intake.addStream(entry, await aim);
          else if (entry.kind === 'paths') await intake.addPaths(entry.paths, await aim);
          else intake.reportFailure(entry.name, entry.message);
        }
        if (empty) this.host.notify(noticeIfEmpty);
      });
    } catch (error) {
      this.#reportFault(error);
    }
  }

  #reportFault(error: unknown): void {
    log('a drop failed', error);
    this.host.notify(`That could not be taken in: ${messageOf(error)}. Save it to a folder and add it from there.`);
  }
}

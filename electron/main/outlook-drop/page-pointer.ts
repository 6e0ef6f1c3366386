import type { WindowPoint } from '../../contract/drag.ts';
import { log } from '../../engine/log.ts';
import type { Page } from '../window/page.ts';
import { NativeTransfer, type TransferHost } from './native-transfer.ts';

/** A page that is this slow has died. The drop is then stored unfiled, which is better than lost. */
const ANSWER_MS = 15_000;

/** Chromium never sees the drags that the wrapper takes, so the page is told where they are, and says what lies there. */
class PagePointer {
  readonly #unanswered = new Map<number, (folder: string | undefined) => void>();
  #lastDrop = 0;

  constructor(private readonly page: Page) {}

  hover(point: WindowPoint | null): void {
    this.page.send('native-drag', point);
  }

  drop(point: WindowPoint): Promise<string | undefined> {
    const drop = ++this.#lastDrop;
    const timer = setTimeout(() => {
      log('the page did not say where a drop goes');
      this.answer(drop, undefined);
    }, ANSWER_MS);
    this.page.send('native-drop', { drop, point });
    return new Promise<string | undefined>((resolve) => this.#unanswered.set(drop, resolve)).finally(() =>
      clearTimeout(timer),
    );
  }

  answer(drop: number, folder: string | undefined): void {
    this.#unanswered.get(drop)?.(folder);
    this.#unanswered.delete(drop);
  }
}

export interface NativeDrops {
  nativeTransfer: NativeTransfer;
  pointer: PagePointer;
}

export function takeNativeDrops(page: Page, host: Omit<TransferHost, 'pointer' | 'notify'>): NativeDrops {
  const pointer = new PagePointer(page);
  const nativeTransfer = new NativeTransfer(page.window, { ...host, pointer, notify: (text) => page.warn(text) });
  return { nativeTransfer, pointer };
}

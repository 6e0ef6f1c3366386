import { app, BrowserWindow } from 'electron';
import { PRINT_URL } from '../../contract/addresses.ts';
import { IntrayError } from '../../contract/failure.ts';
import type { Printout, PrintPage } from '../../contract/printing.ts';
import { pageOptions } from '../window/main-window.ts';

/** For one step. A stranger's mail may take for ever to lay out. */
const TIME_LIMIT_MS = 300_000;
/** As in print.css, so that mail which adapts to its width is measured as it will be printed. */
const TEXT_WIDTH = 680;
const LETTER_COUNTRIES = ['US', 'CA', 'MX', 'PH', 'CL', 'CO', 'VE'];

/** A hidden window in which one document is put together. It has no bridge, so nothing in it can ask main for anything. */
export class PrintWindow {
  readonly #window: BrowserWindow;
  readonly #ended = new AbortController();

  static async open(parent: BrowserWindow, signal: AbortSignal): Promise<PrintWindow> {
    const opened = new PrintWindow(parent, signal);
    await opened.#within(opened.#window.loadURL(PRINT_URL));
    return opened;
  }

  private constructor(
    parent: BrowserWindow,
    private readonly signal: AbortSignal,
  ) {
    this.#window = new BrowserWindow({
      // So that the system's print dialog comes up in front of it.
      parent,
      show: false,
      width: TEXT_WIDTH,
      useContentSize: true,
      backgroundColor: '#ffffff',
      webPreferences: { ...pageOptions().webPreferences, preload: undefined, backgroundThrottling: false },
    });
    this.#window.removeMenu();
    this.#window.webContents.on('render-process-gone', () =>
      this.#ended.abort(
        new IntrayError('crashed', 'Laying it out failed. Open it in its own program, and print it there.'),
      ),
    );
  }

  get isClosed(): boolean {
    return this.#window.isDestroyed();
  }

  /** Gives a sentence for each file that is missing from the document. */
  add(printout: Printout): Promise<string[]> {
    return this.#call('add', printout, { platform: process.platform, locale: app.getSystemLocale() });
  }

  /** Gives the document as a PDF, and starts the next. */
  async takePdf(): Promise<Buffer> {
    const pageSize = LETTER_COUNTRIES.includes(app.getLocaleCountryCode()) ? 'Letter' : 'A4';
    const options = { pageSize, printBackground: true, preferCSSPageSize: true } as const;
    const pdf = await this.#within(this.#window.webContents.printToPDF(options));
    await this.#call('clear');
    return pdf;
  }

  /** Shows the system's print dialog. Gives false if the person cancels. */
  print(): Promise<boolean> {
    const printing = new Promise<boolean>((resolve, reject) => {
      this.#window.webContents.print({ printBackground: true }, (isPrinted, reason) => {
        if (isPrinted || /cancel/i.test(reason)) resolve(isPrinted);
        else reject(new IntrayError('refused', `Printing failed (${reason}). Check the printer, or use Save as PDF.`));
      });
    });
    return this.#within(printing, { isTimed: false });
  }

  close(): void {
    if (!this.isClosed) this.#window.destroy();
  }

  #call<Name extends keyof PrintPage>(
    name: Name,
    ...values: Parameters<PrintPage[Name]>
  ): Promise<Awaited<ReturnType<PrintPage[Name]>>> {
    // JSON is a literal, whatever text it holds.
    return this.#within(this.#window.webContents.executeJavaScript(`printPage.${name}(...${JSON.stringify(values)})`));
  }

  /** Electron's promises stay open for ever when the page hangs or dies. Any failure closes the window. */
  async #within<T>(work: Promise<T>, { isTimed = true } = {}): Promise<T> {
    const slow = new IntrayError(
      'refused',
      'It took too long to lay out. Open it in its own program, and print it there.',
    );
    const timer = isTimed ? setTimeout(() => this.#ended.abort(slow), TIME_LIMIT_MS) : undefined;
    const over = new AbortController();
    const stopped = new Promise<never>((_, reject) => {
      for (const signal of [this.signal, this.#ended.signal]) {
        if (signal.aborted) reject(signal.reason);
        signal.addEventListener('abort', () => reject(signal.reason), over);
      }
    });
    try {
      return await Promise.race([work, stopped]);
    } catch (error) {
      this.close();
      throw error;
    } finally {
      clearTimeout(timer);
      over.abort();
    }
  }
}

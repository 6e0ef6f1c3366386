import type { ElectronApplication } from '@playwright/test';

/**
 * Playwright cannot reach the system's own dialogs or other programs. This stands in for the person and the desktop at
 * that edge, and everything on Intray's side of it is real.
 */
export class Desktop {
  constructor(private readonly app: ElectronApplication) {}

  /** Resolves with a function that lists the questions asked so far. */
  async answerQuestions(answer: 'proceed' | 'decline') {
    const asked = await this.app.evaluateHandle(
      ({ dialog }, response) => {
        const messages: string[] = [];
        dialog.showMessageBox = async (_window, { message }) => {
          messages.push(message);
          return { response, checkboxChecked: false };
        };
        return messages;
      },
      answer === 'proceed' ? 0 : 1,
    );
    return () => asked.jsonValue();
  }

  /** What the person picks in every open or save dialog from now on. */
  pick(...paths: string[]) {
    return this.pickInTurn(paths);
  }

  /** One pick for each dialog. The last stands from then on. */
  async pickInTurn(...picks: string[][]) {
    await this.app.evaluate(({ dialog }, picks) => {
      const next = () => (picks.length > 1 ? picks.shift() : picks[0]);
      dialog.showOpenDialog = async () => ({ canceled: false, filePaths: next() });
      dialog.showSaveDialog = async () => ({ canceled: false, filePath: next()[0] });
    }, picks);
  }

  /** From now on the person confirms the system's print dialog, and the printer's paper is this PDF. */
  async printInto(path: string) {
    await this.app.evaluate(({ app }, path) => {
      app.on('web-contents-created', (_, contents) => {
        contents.print = async (options, done) => {
          process
            .getBuiltinModule('fs')
            .writeFileSync(path, await contents.printToPDF({ ...options, preferCSSPageSize: true }));
          done(true, '');
        };
      });
    }, path);
  }

  /** Resolves with a function that lists what was handed to the desktop so far. */
  async watch() {
    const handed = await this.app.evaluateHandle(({ shell, BrowserWindow }) => {
      const calls: string[][] = [];
      const note = (...call: string[]) => void calls.push(call);
      shell.openPath = async (path) => note('open', path) ?? '';
      shell.openExternal = async (url) => note('browse', url);
      shell.showItemInFolder = (path) => note('show', path);
      BrowserWindow.getAllWindows()[0].webContents.startDrag = ({ files = [], icon }) =>
        note(typeof icon === 'string' || icon.isEmpty() ? 'drag without an icon' : 'drag', ...files);
      return calls;
    });
    return () => handed.jsonValue();
  }
}

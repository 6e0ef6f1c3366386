import { app } from 'electron';
import type { Services } from './app-state.ts';
import { confirm } from './window/dialogs.ts';
import { bringToFront } from './window/main-window.ts';

/**
 * Closing the window quits, unless Intray is to stay in the tray. Quitting asks before a running job is abandoned, and
 * lets the engine tidy up.
 */
export function guardQuitting({ page: { window }, activity, engine, settings, shelf }: Services): void {
  let answer: 'none' | 'awaited' | 'quit' = 'none';

  async function ask(): Promise<void> {
    answer = 'awaited';
    bringToFront(window);
    const quit = await confirm(window, {
      message: 'Intray is still working. Quit anyway?',
      detail: 'What is already stored stays. The rest is cancelled, and can be added again later.',
      proceed: 'Quit',
      decline: 'Keep working',
    });
    answer = quit ? 'quit' : 'none';
    if (quit) app.quit();
  }

  window.on('close', (event) => {
    if (answer === 'quit') return;
    event.preventDefault();
    if (settings.value.keepInTray) window.hide();
    // Later, since refusing to close cancels a quit that is under way.
    else setImmediate(() => app.quit());
  });

  app.on('before-quit', (event) => {
    if (activity.isBusy && answer !== 'quit') {
      event.preventDefault();
      if (answer === 'none') void ask();
      return;
    }
    answer = 'quit';
    shelf.close();
  });

  app.once('will-quit', (event) => {
    event.preventDefault();
    void engine.stop().then(() => app.exit());
  });
}

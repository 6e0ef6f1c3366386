import { app } from 'electron';
import type { Services } from '../services.ts';
import { confirm } from './dialogs.ts';

/** Asks before a running job is abandoned, and lets the engine tidy up before the app ends. */
export function guardQuitting({ page, activity, engine }: Services): void {
  const { window } = page;
  let answer: 'none' | 'awaited' | 'quit' = 'none';

  window.on('close', async (event) => {
    if (!activity.isBusy || answer === 'quit') return;
    event.preventDefault();
    if (answer === 'awaited') return;
    answer = 'awaited';
    const quit = await confirm(window, {
      message: 'Intray is still working. Quit anyway?',
      detail: 'What is already stored stays. The rest is cancelled, and can be added again later.',
      proceed: 'Quit',
      decline: 'Keep working',
    });
    answer = quit ? 'quit' : 'none';
    if (quit && !window.isDestroyed()) window.close();
  });

  app.on('window-all-closed', () => app.quit());
  app.once('will-quit', (event) => {
    event.preventDefault();
    void engine.stop().then(() => app.exit());
  });
}

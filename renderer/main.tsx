import './base.css';
import { createRoot } from 'react-dom/client';
import { request } from './bridge.ts';
import { listenForCommands } from './commands.ts';
import { takeDrops, takePastes } from './drop/drops.ts';
import { App } from './frame/app.tsx';
import { followMain } from './state/from-main.ts';

function logError(error: unknown): void {
  const { name = '', message = '', stack = '' } = Object(error);
  void window.intray.request('log-error', { name, message, stack });
}

addEventListener('error', ({ error }) => logError(error));
addEventListener('unhandledrejection', ({ reason }) => logError(reason));
followMain();
listenForCommands();
takeDrops(document);
takePastes(document);
void request('ready');

const root = document.getElementById('root');
if (root) createRoot(root).render(<App />);

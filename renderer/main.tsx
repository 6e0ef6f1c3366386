import './base.css';
import { createRoot } from 'react-dom/client';
import { logErrors, request } from './bridge.ts';
import { listenForCommands } from './commands.ts';
import { takeDrops, takePastes } from './drop/drops.ts';
import { takeNativeDrops } from './drop/native-drops.ts';
import { takeRowDrops } from './drop/row-drops.ts';
import { App } from './frame/app.tsx';
import { followMain } from './state/from-main.ts';

logErrors();
followMain();
listenForCommands();
takeDrops(document);
takeNativeDrops();
takePastes(document);
takeRowDrops();
void request('ready');

const root = document.getElementById('root');
if (root) createRoot(root).render(<App />);

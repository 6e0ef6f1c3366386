import './base.css';
import { createRoot } from 'react-dom/client';
import { listen, logErrors, request } from './bridge.ts';
import { listenForCommands } from './commands.ts';
import { takeDrops, takePastes } from './drop/drops.ts';
import { takeNativeDrops } from './drop/native-drops.ts';
import { takeRowDrops } from './drop/row-drops.ts';
import { followFolders } from './filing/folder-edits.ts';
import { App } from './frame/app.tsx';
import { followMain } from './state/from-main.ts';

logErrors();
followMain();
listen('folders-moved', followFolders);
listenForCommands();
takeDrops(document);
takeNativeDrops();
takePastes(document);
takeRowDrops();
void request('ready');

const root = document.getElementById('root');
if (root) createRoot(root).render(<App />);

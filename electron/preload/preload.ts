import { contextBridge, type IpcRendererEvent, ipcRenderer, webUtils } from 'electron';
import type { Bridge, Channel, Events } from '../contract/ipc.ts';

const ADD_PATHS: string = 'add-paths' satisfies Channel;

const bridge: Bridge = {
  request(channel, argument) {
    if (typeof channel !== 'string' || channel === ADD_PATHS) throw new Error('The page may not use this channel.');
    return ipcRenderer.invoke(channel, argument);
  },

  listen(event, listener) {
    // The IPC event stays on this side, because it leads back to ipcRenderer.
    const relay = (_: IpcRendererEvent, payload: Events[typeof event]): void => listener(payload);
    ipcRenderer.on(event, relay);
    return () => void ipcRenderer.off(event, relay);
  },

  addFiles(files, folder) {
    const paths = files.map((file) => webUtils.getPathForFile(file));
    const onDisk = paths.filter((path) => path !== '');
    if (onDisk.length > 0) void ipcRenderer.invoke(ADD_PATHS, { paths: onDisk, folder });
    return paths.flatMap((path, index) => (path === '' ? [index] : []));
  },
};

contextBridge.exposeInMainWorld('intray', bridge);

import { basename, dirname } from 'node:path';
import { dialog, type NativeImage, nativeImage, shell } from 'electron';
import { IntrayError } from '../../contract/failure.ts';
import { counted } from '../../contract/wording.ts';
import type { Services } from '../app-state.ts';
import { chooseFolder, confirm } from '../window/dialogs.ts';
import { emptyTrash } from './empty-trash.ts';
import { mayBeProgram } from './programs.ts';
import type { MainHandlers } from './router.ts';

const DRAG_ICON_SIZE = { width: 24, height: 30 };

/** Requests about stored items. */
export function itemRequests(services: Services) {
  const { page, engine, activity, draggedOut } = services;
  const pathOf = async (id: string): Promise<string> => (await engine.call('file', id)).path;

  async function open(id: string): Promise<void> {
    const { path, mediaType } = await engine.call('file', id);
    const question = {
      message: `Open “${basename(path)}”?`,
      detail: 'It may be a program or script, which could harm this computer. Open it only if you trust its sender.',
      proceed: 'Open',
    };
    if (!mayBeProgram(basename(path), mediaType) || (await confirm(page.window, question))) await openWithSystem(path);
  }

  async function chooseDestination([id, ...others]: string[]): Promise<{ folder?: string; name?: string }> {
    if (!id || others.length > 0) return { folder: await chooseFolder(page.window, 'Save copies in') };
    const options = { title: 'Save a copy', defaultPath: basename(await pathOf(id)) };
    const { filePath } = await dialog.showSaveDialog(page.window, options);
    return filePath ? { folder: dirname(filePath), name: basename(filePath) } : {};
  }

  async function saveCopies(ids: string[]): Promise<void> {
    const { folder, name } = await chooseDestination(ids);
    if (!folder) return;
    const subject = name ?? counted(ids.length, 'file');
    await activity.run({ title: `Saving ${subject}`, subject, retry: { run: () => saveCopies(ids) } }, async (job) => {
      const [first = ''] = await engine.call('save-copies', { ids, folder, name }, job.callOptions);
      if (!name || basename(first) === name) page.inform(`Saved ${subject} in ${folder}.`);
      else page.warn(`Saved as “${basename(first)}” in ${folder}. Intray never replaces a file.`);
    });
  }

  return {
    open,
    'show-in-folder': async (id) => shell.showItemInFolder(await pathOf(id)),
    'save-copy': saveCopies,
    async 'start-drag'(ids) {
      const files = await engine.call('paths', ids);
      draggedOut.clear();
      for (const [index, id] of ids.entries()) draggedOut.set(files[index] ?? '', id);
      page.window.webContents.startDrag({ file: files[0] ?? '', files, icon: dragIcon() });
    },
    'empty-trash': () => emptyTrash(services),
  } satisfies Partial<MainHandlers>;
}

export async function openWithSystem(path: string): Promise<void> {
  const problem = await shell.openPath(path);
  if (!problem) return;
  throw new IntrayError('refused', `${basename(path)} could not be opened (${problem}). Is a program set up for it?`);
}

/** A plain sheet. The system's icon for the file can take longer to fetch than the user holds the button. */
function dragIcon(): NativeImage {
  const { width, height } = DRAG_ICON_SIZE;
  const pixels = Buffer.alloc(width * height * 4, 'd8a078ff', 'hex');
  return nativeImage.createFromBitmap(pixels, DRAG_ICON_SIZE);
}

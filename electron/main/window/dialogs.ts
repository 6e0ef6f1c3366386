import { type BrowserWindow, dialog, type FileFilter } from 'electron';

export interface Question {
  message: string;
  detail: string;
  proceed: string;
  decline?: string;
}

/** Asks before something risky. Enter and Escape both decline. */
export async function confirm(window: BrowserWindow, question: Question): Promise<boolean> {
  const { message, detail, proceed, decline = 'Cancel' } = question;
  const { response } = await dialog.showMessageBox(window, {
    type: 'warning',
    message,
    detail,
    buttons: [proceed, decline],
    defaultId: 1,
    cancelId: 1,
    noLink: true,
  });
  return response === 0;
}

export async function chooseFile(
  window: BrowserWindow,
  title: string,
  filters?: FileFilter[],
): Promise<string | undefined> {
  // macOS shows the message, and the others the title.
  const { filePaths } = await dialog.showOpenDialog(window, {
    title,
    message: title,
    filters,
    properties: ['openFile'],
  });
  return filePaths[0];
}

export async function chooseFolder(window: BrowserWindow, title: string): Promise<string | undefined> {
  const { filePaths } = await dialog.showOpenDialog(window, {
    title,
    message: title,
    properties: ['openDirectory', 'createDirectory'],
  });
  return filePaths[0];
}

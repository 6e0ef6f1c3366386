import { join } from 'node:path';
import { app } from 'electron';
import * as v from 'valibot';
import type { Services } from '../app-state.ts';
import { print, savePdfs } from '../printing/print-jobs.ts';
import { JsonFile } from '../settings/json-file.ts';
import { chooseFolder } from '../window/dialogs.ts';
import type { MainHandlers } from './router.ts';

const LAST_CHOICE = {
  name: v.optional(v.string(), '{date} {sender} {subject}'),
  withAttachments: v.optional(v.boolean(), false),
  folder: v.optional(v.nullable(v.string()), null),
};

/** Requests of the dialogs Print and Save as PDF. */
export function printRequests(services: Services) {
  const { page, engine } = services;
  const choice = new JsonFile(join(app.getPath('userData'), 'save-pdf.json'), LAST_CHOICE);

  async function choosePdfFolder(): Promise<string | null> {
    const folder = await chooseFolder(page.window, 'Save PDFs in');
    if (folder) choice.update({ folder: await engine.call('prepare-copy-folder', folder) });
    return choice.value.folder;
  }

  return {
    print: (request) => void print(services, request),
    'pdf-choice': () => choice.value,
    'choose-pdf-folder': choosePdfFolder,
    async 'save-pdfs'({ ids, name, withAttachments }) {
      const chosen = choice.value.folder ?? (await choosePdfFolder());
      if (chosen === null) return false;
      // So that the dialog is still there to say that the folder is away.
      const folder = await engine.call('prepare-copy-folder', chosen);
      choice.update({ name, withAttachments });
      void savePdfs(services, { ids, name, withAttachments, folder });
      return true;
    },
  } satisfies Partial<MainHandlers>;
}

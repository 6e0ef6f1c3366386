import { join } from 'node:path';
import { app } from 'electron';
import * as v from 'valibot';
import type { Services } from '../app-state.ts';
import { print, savePdfs } from '../printing/print-jobs.ts';
import { JsonFile } from '../settings/json-file.ts';
import { CopyFolderChoice } from './copy-folder-choice.ts';
import type { MainHandlers } from './router.ts';

const LAST_CHOICE = {
  name: v.optional(v.string(), '{date} {sender} {subject}'),
  withAttachments: v.optional(v.boolean(), false),
  folder: v.optional(v.nullable(v.string()), null),
};

/** Requests of the dialogs Print and Save as PDF. */
export function printRequests(services: Services) {
  const choice = new JsonFile(join(app.getPath('userData'), 'save-pdf.json'), LAST_CHOICE);
  const folderChoice = new CopyFolderChoice(services, choice, 'Save PDFs in');

  return {
    print: (request) => void print(services, request),
    'pdf-choice': () => choice.value,
    'choose-pdf-folder': () => folderChoice.ask(),
    async 'save-pdfs'({ ids, name, withAttachments }) {
      const folder = await folderChoice.ready();
      if (folder === null) return false;
      choice.update({ name, withAttachments });
      void savePdfs(services, { ids, name, withAttachments, folder });
      return true;
    },
  } satisfies Partial<MainHandlers>;
}

import { join } from 'node:path';
import { app } from 'electron';
import * as v from 'valibot';
import type { ArgumentOf } from '../../contract/ipc.ts';
import type { OperationReport } from '../../contract/operations.ts';
import { attachmentTypes, type SaveRequest } from '../../contract/saving.ts';
import { describeSave } from '../../contract/wording.ts';
import type { Services } from '../app-state.ts';
import { JsonFile } from '../settings/json-file.ts';
import { CopyFolderChoice } from './copy-folder-choice.ts';
import type { MainHandlers } from './router.ts';

const LAST_CHOICE = {
  types: v.optional(attachmentTypes, []),
  name: v.optional(v.string(), '{date} {sender} {name}'),
  folder: v.optional(v.nullable(v.string()), null),
};

/** Requests of the dialog Save attachments. */
export function saveRequests(services: Services) {
  const { page, engine, activity } = services;
  const choice = new JsonFile(join(app.getPath('userData'), 'save-attachments.json'), LAST_CHOICE);
  const folderChoice = new CopyFolderChoice(services, choice, 'Save attachments in');

  function save(request: SaveRequest, remark = ''): Promise<void> {
    const description = {
      title: 'Saving attachments',
      subject: 'Save attachments',
      retry: { run: () => save(request) },
    };
    return activity.run(description, async (job) => {
      const onReport = (report: OperationReport): void => {
        if (report.type !== 'saved') job.follow(report);
        else if (report.result.outcome === 'failed') {
          activity.record({ outcome: 'failed', title: description.subject, detail: report.result.error.message });
        }
      };
      page.inform(describeSave(await engine.call('save', request, { signal: job.signal, onReport })) + remark);
    });
  }

  async function start({ source, types, name, ruleQuery }: ArgumentOf<'save-attachments'>): Promise<boolean> {
    const folder = await folderChoice.ready();
    if (folder === null) return false;
    const rule =
      ruleQuery !== undefined &&
      (await engine.call('keep-save-as-rule', {
        query: ruleQuery,
        namePattern: name,
        copyTo: folder,
        attachments: types,
      }));
    choice.update({ types, name });
    void save({ ...source, types, name, folder }, rule ? ` The rule “${rule.name}” does the same from now on.` : '');
    return true;
  }

  return {
    'save-choice': () => choice.value,
    'choose-save-folder': () => folderChoice.ask(),
    'save-attachments': start,
  } satisfies Partial<MainHandlers>;
}

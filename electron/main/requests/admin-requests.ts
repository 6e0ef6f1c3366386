import { basename } from 'node:path';
import { dialog } from 'electron';
import type { ExportChoice } from '../../contract/admin.ts';
import { codeOf, IntrayError } from '../../contract/failure.ts';
import { counted } from '../../contract/wording.ts';
import type { Report } from '../engine-protocol.ts';
import type { Services } from '../services.ts';
import { chooseFile, chooseFolder, confirm } from '../window/dialogs.ts';
import type { Handlers } from './router.ts';

const ARCHIVES = [{ name: 'Intray archives', extensions: ['zip', 'age', 'json'] }];

/** Requests that export, import, check or repair the library, or connect it to folders and other systems. */
export function adminRequests({ page, engine, activity, watched }: Services) {
  async function exportArchive(choice: ExportChoice): Promise<void> {
    const extension = choice.format === 'zip' ? `.zip${choice.recipient ? '.age' : ''}` : '';
    const defaultPath = `Intray ${new Date().toLocaleDateString('sv')}${extension}`;
    const { filePath: destination } = await dialog.showSaveDialog(page.window, { title: 'Export', defaultPath });
    if (!destination) return;
    const subject = basename(destination);
    const retry = { run: () => exportArchive(choice) };
    await activity.run({ title: `Exporting to ${subject}`, subject, retry }, async (job) => {
      const { items } = await engine.call('export', { ...choice, destination }, job.callOptions);
      activity.record({
        outcome: 'done',
        title: subject,
        detail: `Exported ${counted(items, 'file')} to ${destination}.`,
      });
    });
  }

  async function importArchive(source: string): Promise<void> {
    const subject = basename(source);
    const retry = { run: () => importArchive(source) };
    await activity.run({ title: `Importing ${subject}`, subject, retry }, async (job) => {
      const onReport = (report: Report): void =>
        report.type === 'result' ? activity.recordResult(report) : job.follow(report);
      const attempt = (identityFile?: string): Promise<void> =>
        engine.call('import', { source, identityFile }, { signal: job.signal, onReport });
      await attempt().catch(async (error) => {
        const title = `${subject} is encrypted. Choose the age identity file that opens it`;
        const identityFile = codeOf(error) === 'bad-key' ? await chooseFile(page.window, title) : undefined;
        if (!identityFile) throw error;
        await attempt(identityFile);
      });
      page.inform(`Finished importing ${subject}.`);
    });
  }

  function verify(): Promise<void> {
    return activity.run({ title: 'Verifying the library', subject: 'Verify', retry: { run: verify } }, async (job) => {
      page.send('verified', await engine.call('verify', undefined, job.callOptions));
    });
  }

  async function rebuild(): Promise<void> {
    const question = {
      message: 'Rebuild the catalogue?',
      detail:
        'Every file in the library folder that Intray does not know becomes an item. No file is moved or changed.',
      proceed: 'Rebuild',
    };
    if (engine.state.status === 'ready' && !(await confirm(page.window, question))) return;
    if (activity.isBusy) throw new IntrayError('refused', 'Wait for the running jobs, then rebuild the catalogue.');
    await activity.run({ title: 'Rebuilding the catalogue', subject: 'Rebuild' }, async (job) => {
      const catalogued = await engine.rebuild(job.callOptions);
      activity.record({ outcome: 'done', title: 'Rebuild', detail: `Catalogued ${counted(catalogued, 'file')}.` });
    });
  }

  return {
    export: exportArchive,
    async import(kind) {
      const source = await (kind === 'file' ? chooseFile : chooseFolder)(page.window, 'Import an archive', ARCHIVES);
      if (source) await importArchive(source);
    },
    verify,
    rebuild,
    async 'watch-folder'() {
      const folder = await chooseFolder(page.window, 'Choose a folder to watch');
      if (folder) await watched.add(folder);
    },
    'unwatch-folder': (folder) => watched.remove(folder),
    webhooks: () => engine.call('webhooks', undefined),
    'retry-webhook': (id) => engine.call('retry-webhook', id),
    'deliver-now': () => engine.call('deliver-now', undefined),
  } satisfies Partial<Handlers>;
}

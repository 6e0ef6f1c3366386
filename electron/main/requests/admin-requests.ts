import { basename } from 'node:path';
import { dialog } from 'electron';
import type { Finding, ImportSummary } from '../../contract/archives.ts';
import { codeOf, IntrayError } from '../../contract/failure.ts';
import type { ArgumentOf } from '../../contract/ipc.ts';
import type { OperationReport } from '../../contract/operations.ts';
import { describeExport, describeImport, describeRebuild } from '../../contract/wording.ts';
import type { Services } from '../app-state.ts';
import { chooseFile, chooseFolder, confirm } from '../window/dialogs.ts';
import type { MainHandlers } from './router.ts';

const LISTED_FINDINGS = 500;
const ARCHIVES = [{ name: 'Intray archives', extensions: ['zip', 'age', 'json'] }];

/** Requests that export, import, check or repair the library, or connect it to folders. */
export function adminRequests({ page, engine, activity, watched }: Services) {
  async function exportArchive(choice: ArgumentOf<'export'>): Promise<void> {
    const extension = choice.format === 'zip' ? `.zip${choice.recipient ? '.age' : ''}` : '';
    const defaultPath = `Intray ${new Date().toLocaleDateString('sv')}${extension}`;
    const { filePath: destination } = await dialog.showSaveDialog(page.window, { title: 'Export', defaultPath });
    if (!destination) return;
    const subject = basename(destination);
    const retry = { run: () => exportArchive(choice) };
    await activity.run({ title: `Exporting to ${subject}`, subject, retry }, async (job) => {
      const { recipient, ...request } = { ...choice, destination };
      const summary = await engine.call(
        'export',
        { ...request, recipients: recipient ? [recipient] : [] },
        job.callOptions,
      );
      activity.record({ outcome: 'done', title: subject, detail: `${describeExport(summary)}.` });
    });
  }

  async function importArchive(source: string): Promise<void> {
    const subject = basename(source);
    const retry = { run: () => importArchive(source) };
    await activity.run({ title: `Importing ${subject}`, subject, retry }, async (job) => {
      const onReport = (report: OperationReport): void =>
        report.type === 'result' ? activity.recordResult(report) : job.follow(report);
      const attempt = (identityFile?: string): Promise<ImportSummary> =>
        engine.call('import', { source, identityFile }, { signal: job.signal, onReport });
      const summary = await attempt().catch(async (error) => {
        const title = `${subject} is encrypted. Choose the age identity file that opens it`;
        const identityFile = codeOf(error) === 'bad-key' ? await chooseFile(page.window, title) : undefined;
        if (!identityFile) throw error;
        return attempt(identityFile);
      });
      page.inform(`${subject}: ${describeImport(summary)}`);
    });
  }

  function verify(): Promise<void> {
    return activity.run({ title: 'Verifying the library', subject: 'Verify', retry: { run: verify } }, async (job) => {
      const findings: Finding[] = [];
      const onReport = (report: OperationReport): unknown =>
        report.type === 'finding' ? findings.push(report.finding) : job.follow(report);
      const { files } = await engine.call('verify', undefined, { signal: job.signal, onReport });
      page.send('verified', { files, findings: findings.slice(0, LISTED_FINDINGS), findingCount: findings.length });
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
      activity.record({
        outcome: 'done',
        title: 'Rebuild',
        detail: describeRebuild(await engine.rebuild(job.callOptions)),
      });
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
  } satisfies Partial<MainHandlers>;
}

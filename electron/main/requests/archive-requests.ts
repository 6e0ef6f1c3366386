import { basename, resolve } from 'node:path';
import { dialog } from 'electron';
import type { Finding } from '../../contract/archives.ts';
import { codeOf } from '../../contract/failure.ts';
import type { ArgumentOf } from '../../contract/ipc.ts';
import type { OperationReport } from '../../contract/operations.ts';
import { counted, describeExport, describeImport } from '../../contract/wording.ts';
import type { Services } from '../app-state.ts';
import { FindingList } from '../jobs/finding-list.ts';
import { chooseFile, chooseFolder, confirm } from '../window/dialogs.ts';
import type { MainHandlers } from './router.ts';

const ARCHIVES = [{ name: 'Intray archives', extensions: ['zip', 'age', 'json'] }];
const FILES_IN_A_QUESTION = 8;

/** Requests that write, read or check an archive, or set up nightly backups. */
export function archiveRequests({ page, engine, activity, backups }: Services) {
  async function exportArchive(choice: ArgumentOf<'export'>): Promise<void> {
    const extension = choice.format === 'zip' ? `.zip${choice.recipient ? '.age' : ''}` : '';
    const defaultPath = `Intray ${new Date().toLocaleDateString('sv')}${extension}`;
    const { filePath: destination } = await dialog.showSaveDialog(page.window, { title: 'Export', defaultPath });
    if (!destination) return;
    const subject = basename(destination);
    const retry = { run: () => exportArchive(choice) };
    await activity.run({ title: `Exporting to ${subject}`, subject, retry }, async (job) => {
      const { recipient, ...chosen } = choice;
      const request = { ...chosen, destination, recipients: recipient ? [recipient] : [] };
      const damaged = new FindingList(job);
      const summary = await engine.call('export', request, damaged.callOptions).catch(async (error) => {
        if (damaged.count === 0 || job.signal.aborted || !(await mayLeaveOut(damaged))) throw error;
        return engine.call('export', { ...request, skipDamaged: true }, job.callOptions);
      });
      activity.record({ outcome: 'done', title: subject, detail: `${describeExport(summary)}.` });
    });
  }

  function mayLeaveOut({ first, count }: FindingList): Promise<boolean> {
    const lines = first.slice(0, FILES_IN_A_QUESTION).map(({ path, problem }: Finding) => `${path} (${problem})`);
    if (count > lines.length) lines.push(`and ${count - lines.length} more, which Verify lists`);
    return confirm(page.window, {
      message: `Export without ${counted(count, 'damaged file')}?`,
      detail: `${lines.join('\n')}\n\nThe archive will list what it lacks. Importing a backup repairs the library.`,
      proceed: 'Export the rest',
    });
  }

  /** Asks for an identity file only when the archive turns out to be encrypted. */
  function withIdentity<T>(subject: string, attempt: (identityFile?: string) => Promise<T>): Promise<T> {
    return attempt().catch(async (error) => {
      const title = `${subject} is encrypted. Choose the age identity file that opens it`;
      const identityFile = codeOf(error) === 'bad-key' ? await chooseFile(page.window, title) : undefined;
      if (!identityFile) throw error;
      return attempt(identityFile);
    });
  }

  async function importArchive(source: string): Promise<void> {
    const subject = basename(source);
    const retry = { run: () => importArchive(source) };
    await activity.run({ title: `Importing ${subject}`, subject, retry }, async (job) => {
      const onReport = (report: OperationReport): void =>
        report.type === 'result' ? activity.recordResult(report) : job.follow(report);
      const summary = await withIdentity(subject, (identityFile) =>
        engine.call('import', { source, identityFile }, { signal: job.signal, onReport }),
      );
      page.inform(`${subject}: ${describeImport(summary)}`);
    });
  }

  function verifyArchive(source: string): Promise<void> {
    const subject = basename(source);
    const retry = { run: () => verifyArchive(source) };
    return activity.run({ title: `Verifying ${subject}`, subject, retry }, async (job) => {
      const findings = new FindingList(job);
      const { files, gaps } = await withIdentity(subject, (identityFile) =>
        engine.call('verify-archive', { source, identityFile }, findings.callOptions),
      );
      const archive = { name: subject, gaps };
      page.send('verified', { files, findings: findings.first, findingCount: findings.count, archive });
    });
  }

  return {
    export: exportArchive,
    async import(kind) {
      const source = await (kind === 'file' ? chooseFile : chooseFolder)(page.window, 'Import an archive', ARCHIVES);
      if (source) await importArchive(source);
    },
    async 'verify-archive'() {
      const source = await chooseFile(page.window, 'Choose a ZIP, or the manifest.json of a folder', ARCHIVES);
      if (source) await verifyArchive(source);
    },
    async 'choose-backup-folder'() {
      const folder = await chooseFolder(page.window, 'Choose a folder for backups, best on another drive');
      if (folder) backups.setFolder(resolve(folder));
    },
    'set-backup-options': (options) => backups.setOptions(options),
    'stop-backups': () => backups.setFolder(null),
    'back-up-now': () => backups.run(),
  } satisfies Partial<MainHandlers>;
}

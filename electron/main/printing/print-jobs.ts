import { basename } from 'node:path';
import { messageOf } from '../../contract/failure.ts';
import type { Item } from '../../contract/item.ts';
import { counted } from '../../contract/wording.ts';
import type { Services } from '../app-state.ts';
import type { Job } from '../jobs/job.ts';
import { PrintWindow } from './print-window.ts';

type PrintServices = Pick<Services, 'page' | 'engine' | 'activity'>;

interface PrintRequest {
  ids: string[];
  withAttachments: boolean;
}

/** All in one document, so that the system asks once. */
export function print(services: PrintServices, request: PrintRequest): Promise<void> {
  const { page, engine, activity } = services;
  const { ids, withAttachments } = request;
  const subject = 'Print';
  return activity.run({ title: 'Printing', subject, retry: { run: () => print(services, request) } }, async (job) => {
    const window = await PrintWindow.open(page.window, job.signal);
    try {
      const warnings: string[] = [];
      for (const [done, id] of ids.entries()) {
        showProgress(job, done, ids.length);
        warnings.push(...(await window.add(await engine.call('printout', { id, withAttachments }))));
      }
      if (!(await window.print())) return;
      const detail = [`Sent ${counted(ids.length, 'item')} to the printer.`, ...warnings].join(' ');
      activity.record({ outcome: 'done', title: subject, detail, isCaution: warnings.length > 0 });
    } finally {
      window.close();
    }
  });
}

/** A PDF for each message. One that cannot be laid out fails alone; a fault of the folder ends the job. */
export function savePdfs(
  services: PrintServices,
  request: PrintRequest & { folder: string; name: string },
): Promise<void> {
  const { page, engine, activity } = services;
  const { ids, withAttachments, folder, name } = request;
  const retryOf = (ids: string[]): { run(): Promise<void> } => ({ run: () => savePdfs(services, { ...request, ids }) });
  let window: PrintWindow | undefined;
  let done = 0;

  /** Attached PDFs are not drawn but joined on, so that their text stays text. */
  async function layOut(
    id: string,
    signal: AbortSignal,
  ): Promise<{ pdf: Buffer; appendIds: string[]; warnings: string[] }> {
    const { files, ...printout } = await engine.call('printout', { id, withAttachments });
    if (!window || window.isClosed) window = await PrintWindow.open(page.window, signal);
    const warnings = await window.add({ ...printout, files: files.filter((file) => !isPdf(file)) });
    return { pdf: await window.takePdf(), appendIds: files.filter(isPdf).map(({ id }) => id), warnings };
  }

  async function saveOne(id: string, signal: AbortSignal): Promise<boolean> {
    const laidOut = await layOut(id, signal).catch(async (error) => {
      signal.throwIfAborted();
      const title = (await engine.call('details', id))?.item.name ?? 'Save as PDF';
      activity.record({ outcome: 'failed', title, detail: messageOf(error) }, retryOf([id]));
    });
    if (!laidOut) return false;
    const { pdf, appendIds } = laidOut;
    const saved = await engine.call('save-pdf', { id, pdf, appendIds, folder, name }, { signal });
    const detail = [...laidOut.warnings, ...saved.warnings].join(' ');
    if (detail) activity.record({ outcome: 'done', title: basename(saved.path), itemId: id, detail, isCaution: true });
    return true;
  }

  const retry = { run: () => retryOf(ids.slice(done)).run() };
  return activity.run({ title: 'Saving as PDF', subject: 'Save as PDF', retry }, async (job) => {
    let saved = 0;
    try {
      for (const id of ids) {
        showProgress(job, done, ids.length);
        saved += Number(await saveOne(id, job.signal));
        done += 1;
      }
    } finally {
      window?.close();
    }
    page.inform(`Saved ${counted(saved, 'PDF')} in ${folder}${saved < done ? `; ${done - saved} failed` : ''}.`);
  });
}

function isPdf({ mediaType }: Item): boolean {
  return mediaType === 'application/pdf';
}

function showProgress(job: Job, done: number, total: number): void {
  job.follow({ type: 'progress', progress: { source: 'the selection', unit: 'files', done, total } });
}

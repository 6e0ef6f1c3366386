import type { ExportRequest, ExportSummary, Finding } from '../../../contract/archives.ts';
import { IntrayError } from '../../../contract/failure.ts';
import { WHOLE_LIBRARY } from '../../../contract/history.ts';
import { counted } from '../../../contract/wording.ts';
import { type JobOptions, JobProgress } from '../../job-progress.ts';
import { isS3Address } from '../../s3/address.ts';
import type { Library } from '../../storage/library.ts';
import { FileFault, StoredFiles, whileSettled } from '../../storage/stored-files.ts';
import { toError } from '../../system-errors.ts';
import type { Cipher } from '../age.ts';
import { writeZip } from '../zip/write-zip.ts';
import { archiveFiles } from './archive-files.ts';
import { ItemReader } from './item-reader.ts';
import { localTarget } from './local-target.ts';
import { recordExport } from './record-export.ts';
import { type Selection, select } from './selection.ts';

export interface ExportOptions extends JobOptions {
  /** Once for each damaged file, whether that fails the export or is left out of it. */
  onFinding?: (finding: Finding) => void;
}

/** Writes an archive, proving every file against its hash on the way. If it rejects, nothing is left of it. */
export async function exportItems(
  library: Library,
  request: ExportRequest,
  job: ExportOptions,
): Promise<ExportSummary> {
  const { destination, format } = request;
  const progress = new JobProgress(destination, job);
  const reader = new ItemReader(library, progress);

  /** Passes over the items that have been read whole. */
  async function findDamaged(selection: Selection): Promise<Finding[]> {
    const files = new StoredFiles(library);
    const findings: Finding[] = [];
    let position = 0;
    progress.start(selection.bytes - reader.bytes);
    for (const item of selection.items()) {
      if (++position <= reader.items) continue;
      try {
        for (const chunk of files.read(item)) await progress.advance(chunk.length);
      } catch (error) {
        if (!(error instanceof FileFault)) throw error;
        const finding = { problem: error.problem, path: item.path, id: item.id, message: error.message };
        findings.push(finding);
        job.onFinding?.(finding);
        await progress.advance();
      }
    }
    return findings;
  }

  try {
    const encrypt = await cipherFor(request);
    const target = isS3Address(destination)
      ? (await import('./s3-target.ts')).s3Target(destination, job.signal)
      : localTarget(destination, library.root);
    // Between two writes, so that a later export since this time misses no change that was under way.
    const createdAt = whileSettled(library, () => new Date());
    const chosen = select(library, request);
    // Beforehand, since what has gone into a ZIP or to a server cannot be taken back.
    const gaps = request.skipDamaged ? await findDamaged(chosen) : [];
    const selection = gaps.length > 0 ? chosen.without(gaps.flatMap(({ id }) => id ?? [])) : chosen;

    progress.start(selection.bytes);
    const files = archiveFiles({ createdAt, selection, gaps, isBag: format === 'bagit' }, reader);
    await (format === 'zip' ? target.writeFile(encrypt(writeZip(files))) : target.writeFolder(files)).catch(
      async (error) => {
        throw error instanceof FileFault ? damageError(error, await findDamaged(selection)) : error;
      },
    );
    const { ids, query, since } = request;
    const isWhole = !ids && !query?.trim() && since === undefined;
    recordExport(library, isWhole ? [WHOLE_LIBRARY] : selection.outermostIds());
    return { destination, format, items: reader.items, bytes: reader.bytes, ...(gaps.length > 0 && { gaps }) };
  } catch (error) {
    throw toError(error, `export to ${destination}`);
  }
}

function damageError(first: FileFault, all: Finding[]): IntrayError {
  const others = all.length > 1 ? ` In all, ${counted(all.length, 'file')} cannot be exported.` : '';
  return new IntrayError(first.code, `Nothing was exported: ${first.message}${others}`, { cause: first });
}

async function cipherFor({ format, recipients = [] }: ExportRequest): Promise<Cipher> {
  if (recipients.length === 0) return (chunks) => chunks;
  if (format !== 'zip')
    throw new IntrayError('usage', 'Only a ZIP can be encrypted. Choose that format, or no recipient.');
  return (await import('../age.ts')).encryptionTo(recipients);
}

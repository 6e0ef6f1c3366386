import type { ExportRequest, ExportSummary } from '../../../contract/archives.ts';
import { IntrayError } from '../../../contract/failure.ts';
import type { Chunks } from '../../bytes/content.ts';
import { type JobOptions, JobProgress } from '../../job-progress.ts';
import { isS3Address } from '../../s3/address.ts';
import type { Library } from '../../storage/library.ts';
import { FileFault, StoredFiles } from '../../storage/stored-files.ts';
import { toFailure } from '../../system-errors.ts';
import type { Cipher } from '../age.ts';
import type { ManifestRecord } from '../manifest/manifest.ts';
import { writeZip } from '../zip/write-zip.ts';
import { archiveFiles } from './archive-files.ts';
import { localTarget } from './local-target.ts';
import { select } from './selection.ts';

/** Writes an archive, proving every file against its hash on the way. If it rejects, nothing is left of it. */
export async function exportItems(library: Library, request: ExportRequest, job: JobOptions): Promise<ExportSummary> {
  const { destination, format } = request;
  const summary: ExportSummary = { destination, format, items: 0, bytes: 0 };
  const progress = new JobProgress(destination, job);
  const stored = new StoredFiles(library);

  async function* read(record: ManifestRecord): Chunks {
    summary.items += 1;
    summary.bytes += record.size;
    for (const chunk of stored.read(record)) {
      yield chunk;
      await progress.advance(chunk.length);
    }
  }

  try {
    const encrypt = await cipherFor(request);
    const target = isS3Address(destination)
      ? (await import('./s3-target.ts')).s3Target(destination, job.signal)
      : localTarget(destination, library.root);
    const { records, bytes } = await select(library, request, progress);
    progress.start(bytes);
    const files = archiveFiles(records, read, format === 'bagit');
    await (format === 'zip' ? target.writeFile(encrypt(writeZip(files))) : target.writeFolder(files));
    return summary;
  } catch (error) {
    const { code, message } = toFailure(error, `export to ${destination}`);
    throw new IntrayError(code, error instanceof FileFault ? `Nothing was exported: ${message}` : message, {
      cause: error,
    });
  }
}

async function cipherFor({ format, recipients = [] }: ExportRequest): Promise<Cipher> {
  if (recipients.length === 0) return (chunks) => chunks;
  if (format !== 'zip')
    throw new IntrayError('usage', 'Only a ZIP can be encrypted. Choose that format, or no recipient.');
  return (await import('../age.ts')).encryptionTo(recipients);
}

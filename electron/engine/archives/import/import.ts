import type { ImportSummary } from '../../../contract/archives.ts';
import { IntrayError } from '../../../contract/failure.ts';
import type { AddResult } from '../../../contract/operations.ts';
import { type JobOptions, JobProgress } from '../../job-progress.ts';
import type { Library } from '../../storage/library.ts';
import { toError } from '../../system-errors.ts';
import type { ManifestRecord } from '../manifest/manifest.ts';
import { importFolders } from './folders.ts';
import { Importer } from './importer.ts';
import { withArchive } from './open-archive.ts';
import { Refiler } from './refile.ts';
import { reunite } from './reunite.ts';

const TALLIES = { stored: 'stored', duplicate: 'duplicates', failed: 'failed' } as const;

export interface ImportOptions extends JobOptions {
  /** The age identity file, for an encrypted archive. */
  identityFile?: string;
  /** Once for each top-level item and each message of a mailbox, and for a stored one only when it is durable. */
  onResult?: (result: AddResult) => void;
}

/** Brings in what the library lacks of an archive. One damaged item never stops the rest, and a second run continues. */
export async function importArchive(library: Library, source: string, options: ImportOptions): Promise<ImportSummary> {
  const summary: ImportSummary = { stored: 0, duplicates: 0, failed: 0 };
  const progress = new JobProgress(source, options);
  const refiler = new Refiler(library, progress);
  const onResult = (result: AddResult): void => {
    summary[TALLIES[result.outcome]] += 1;
    options.onResult?.(result);
  };

  try {
    await withArchive({ ...options, location: source, progress }, async (archive) => {
      const { manifest } = archive;
      progress.start(manifest.bytes);
      // First, since a new item may want a name that an old one has given up.
      await refiler.run(manifest);
      const importer = new Importer(library, archive, progress, onResult, options.signal);
      await importer.run(manifest.families());
      if ((await reunite(library, progress)) > 0) await refiler.run(manifest);
      if (manifest.folders) importFolders(library, manifest.folders);
      for (const record of importer.mailboxes.values()) if (!record.unfinished) finish(library, record);
    });
    return refiler.refiled.size > 0 ? { ...summary, refiled: refiler.refiled.size } : summary;
  } catch (error) {
    if (options.signal?.aborted) {
      throw new IntrayError('cancelled', `Importing ${source} was cancelled. Import it again to continue.`);
    }
    throw toError(error, `import ${source}`);
  } finally {
    refiler.clear();
  }
}

function finish(library: Library, record: ManifestRecord): void {
  library.write(({ writer }) => {
    if (library.items.find(record.id)?.sha256 === record.sha256) writer.finishContainer(record.id, record, 'imported');
  });
}

import { IntrayError } from '../../../contract/failure.ts';
import { advice } from '../../advice.ts';
import type { Content } from '../../bytes/content.ts';
import type { JobProgress } from '../../job-progress.ts';
import { isS3Address } from '../../s3/address.ts';
import { readError } from '../../system-errors.ts';
import { notAnArchive } from '../manifest/read-manifest.ts';
import { ArchiveContents } from './archive-contents.ts';
import { localSource } from './local-source.ts';

const AGE_SIGNATURE = 'age-encryption.org/';
const ZIP_SIGNATURE = 'PK';

interface Opening {
  location: string;
  identityFile?: string;
  signal?: AbortSignal;
  progress: JobProgress;
}

/** Lends an archive of any kind to `use`. */
export async function withArchive<T>(opening: Opening, use: (archive: ArchiveContents) => Promise<T>): Promise<T> {
  const { location, progress, signal } = opening;
  const source = await (isS3Address(location)
    ? (await import('./s3-source.ts')).s3Source(location, signal)
    : localSource(location));
  if ('files' in source) return ArchiveContents.lend(source.files, location, progress, use);

  try {
    const content = await plaintextOf(source.file, opening).catch((error) => {
      throw readError(error, location);
    });
    if (!(await beginsWith(content, ZIP_SIGNATURE))) throw notAnArchive(location);
    const { readZip } = await import('../zip/read-zip.ts');
    return await ArchiveContents.lend(await readZip(content, location), location, progress, use);
  } finally {
    await source.file.close();
  }
}

async function plaintextOf(file: Content, { location, identityFile }: Opening): Promise<Content> {
  if (!(await beginsWith(file, AGE_SIGNATURE))) return file;
  if (identityFile === undefined) {
    const next = advice({
      window: 'Choose the age identity file that opens it.',
      commandLine: 'Give the age identity file that opens it (--identity-file).',
    });
    throw new IntrayError('bad-key', `${location} is encrypted. ${next}`);
  }
  return (await import('../age.ts')).decryptedContent(file, identityFile, location);
}

async function beginsWith(content: Content, signature: string): Promise<boolean> {
  return (await content.read(0, signature.length)).toString('latin1') === signature;
}

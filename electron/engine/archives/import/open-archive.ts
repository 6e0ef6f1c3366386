import { open } from 'node:fs/promises';
import { IntrayError } from '../../../contract/failure.ts';
import type { Chunks, Content } from '../../bytes/content.ts';
import { withFileContent } from '../../bytes/file-content.ts';
import { writeChunks } from '../../bytes/write-chunks.ts';
import type { JobProgress } from '../../job-progress.ts';
import { isS3Address } from '../../s3/address.ts';
import type { Library } from '../../storage/library.ts';
import { discard } from '../../storage/staging.ts';
import { notAnArchive } from '../manifest/read-manifest.ts';
import { ArchiveContents } from './archive-contents.ts';
import { localSource } from './local-source.ts';

const AGE_SIGNATURE = 'age-encryption.org/';
const ZIP_SIGNATURE = 'PK';

interface Opening {
  library: Library;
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
  if ('files' in source) return use(await ArchiveContents.read(source.files, location, progress));

  async function lendZip(content: Content): Promise<T> {
    if (!(await beginsWith(content, ZIP_SIGNATURE))) throw notAnArchive(location);
    const { readZip } = await import('../zip/read-zip.ts');
    return use(await ArchiveContents.read(readZip(content, location), location, progress));
  }

  const { file } = source;
  try {
    return await ((await beginsWith(file, AGE_SIGNATURE)) ? withDecrypted(opening, file, lendZip) : lendZip(file));
  } finally {
    await file.close();
  }
}

/** A ZIP is read from its end, so it is decrypted whole. That is into staging, as mail goes nowhere but the library. */
async function withDecrypted<T>(
  { library, location, identityFile, progress }: Opening,
  encrypted: Content,
  use: (content: Content) => Promise<T>,
): Promise<T> {
  if (identityFile === undefined) {
    const message = `${location} is encrypted. Give the age identity file that opens it (--identity-file).`;
    throw new IntrayError('bad-key', message);
  }
  const decrypt = await (await import('../age.ts')).decryptionWith(identityFile, location);
  async function* plaintext(): Chunks {
    progress.start(encrypted.size);
    for await (const chunk of decrypt(encrypted.chunks())) {
      yield chunk;
      await progress.advance(chunk.length);
    }
  }

  const path = library.absolute(library.stagingPath());
  try {
    const handle = await open(path, 'wx', 0o600);
    await writeChunks(handle, plaintext()).finally(() => handle.close());
    return await withFileContent(path, use);
  } finally {
    discard(path);
  }
}

async function beginsWith(content: Content, signature: string): Promise<boolean> {
  return (await content.read(0, signature.length)).toString('latin1') === signature;
}

import type { ZipFile } from 'yauzl';
import { IntrayError, messageOf } from '../../../contract/failure.ts';
import type { Chunks, Content } from '../../bytes/content.ts';
import { type Place, placeOf, ZipBytes } from '../../formats/packed/zip-bytes.ts';
import { isDiskFault, readError } from '../../system-errors.ts';
import type { SourceFile } from '../layout.ts';

/** Read one file at a time. */
export async function* readZip(content: Content, label: string): AsyncGenerator<SourceFile> {
  const bytes = new ZipBytes(content);
  try {
    const zip = await bytes.openDirectory();
    for await (const entry of zip.eachEntry()) {
      // A file whose name is garbled is found by its hash.
      const path = entry.fileNameRaw.toString().replaceAll('\\', '/');
      if (path.endsWith('/')) continue;
      if (!entry.canDecodeFileData()) {
        const message = `${label} has a password or an unusual kind of compression. Unpack it, and import the folder.`;
        throw new IntrayError('refused', message);
      }
      yield sourceFile(zip, bytes, path, placeOf(entry));
    }
  } catch (error) {
    throw explained(error, `${label} is not a whole ZIP file. Check that it was copied to its end`);
  }
}

function sourceFile(zip: ZipFile, bytes: ZipBytes, path: string, place: Place): SourceFile {
  return { path, size: place.uncompressedSize, chunks: () => chunksOf(zip, bytes, path, place) };
}

async function* chunksOf(zip: ZipFile, bytes: ZipBytes, path: string, place: Place): Chunks {
  try {
    yield* bytes.chunksOf(zip, place);
  } catch (error) {
    throw explained(error, `${path} is damaged in the archive. Use another copy`);
  }
}

function explained(error: unknown, damage: string): IntrayError {
  if (error instanceof IntrayError || isDiskFault(error)) return readError(error, 'The archive');
  return new IntrayError('damaged', `${damage} (${messageOf(error).split('.')[0]}).`, { cause: error });
}

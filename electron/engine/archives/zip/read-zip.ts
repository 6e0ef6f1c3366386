import { IntrayError, messageOf } from '../../../contract/failure.ts';
import type { Content } from '../../bytes/content.ts';
import { type Place, placeOf, ZipBytes } from '../../formats/packed/zip-bytes.ts';
import { isDiskFault, readError } from '../../system-errors.ts';
import type { SourceFiles } from '../layout.ts';

/** Read one file at a time. */
export async function readZip(content: Content, label: string): Promise<SourceFiles<Place>> {
  const bytes = new ZipBytes(content);
  const notWhole = (error: unknown): never => {
    throw explained(error, `${label} is not a whole ZIP file. Check that it was copied to its end`);
  };
  const zip = await bytes.openDirectory().catch(notWhole);
  return {
    async *list() {
      try {
        for await (const entry of zip.eachEntry()) {
          // A file whose name is garbled is found by its hash.
          const path = entry.fileNameRaw.toString().replaceAll('\\', '/');
          if (path.endsWith('/')) continue;
          if (!entry.canDecodeFileData()) {
            const message = `${label} has a password or an unusual kind of compression. Unpack it, and import the folder.`;
            throw new IntrayError('refused', message);
          }
          yield { path, size: entry.uncompressedSize, place: placeOf(entry) };
        }
      } catch (error) {
        notWhole(error);
      }
    },

    async *chunksOf({ path, place }) {
      try {
        yield* bytes.chunksOf(zip, place);
      } catch (error) {
        throw explained(error, `${path} is damaged in the archive. Use another copy`);
      }
    },
  };
}

function explained(error: unknown, damage: string): IntrayError {
  if (error instanceof IntrayError || isDiskFault(error)) return readError(error, 'The archive');
  return new IntrayError('damaged', `${damage} (${messageOf(error).split('.')[0]}).`, { cause: error });
}

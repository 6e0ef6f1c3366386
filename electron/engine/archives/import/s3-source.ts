import { IntrayError } from '../../../contract/failure.ts';
import { type Address, asPrefix, isPrefix, parseAddress } from '../../s3/address.ts';
import { findObject, listObjects, objectContent, type RemoteObject } from '../../s3/read-object.ts';
import type { ArchiveSource, SourceFiles } from '../layout.ts';

/** An archive that is one object, or a folder or bag that is the objects under a prefix. */
export async function s3Source(location: string, signal?: AbortSignal): Promise<ArchiveSource> {
  const address = parseAddress(location);
  if (isPrefix(address)) return { files: filesUnder(address, signal) };
  try {
    return { file: objectContent(await findObject(address, signal), signal) };
  } catch (error) {
    const prefix = asPrefix(address);
    const isMissing = error instanceof IntrayError && error.code === 'not-found';
    if (!isMissing || (await listObjects(prefix, signal).next()).done) throw error;
    return { files: filesUnder(prefix, signal) };
  }
}

function filesUnder(prefix: Address, signal?: AbortSignal): SourceFiles<RemoteObject> {
  return {
    async *list() {
      for await (const object of listObjects(prefix, signal)) {
        yield { path: object.Key.slice(prefix.Key.length), size: object.size, place: object };
      }
    },
    chunksOf: ({ place }) => objectContent(place, signal).chunks(),
  };
}

import { constants } from 'node:fs';
import { type FileHandle, open, statfs } from 'node:fs/promises';
import { codeOf } from '../../contract/failure.ts';

/** Linux's magic numbers for ext4 and XFS. A share would be slower without the cache. */
const LOCAL_FILE_SYSTEMS = new Set([0xef53, 0x58465342]);

/** Adds to a new file. Give it one write at a time. */
export interface FileWriter {
  append(bytes: Buffer): Promise<void>;
  /** Leaves the caller's handle open, and the flush to the caller. */
  close(): Promise<void>;
}

export function cachedWriter(handle: FileHandle): FileWriter {
  return {
    async append(bytes) {
      for (let offset = 0; offset < bytes.length; ) offset += (await handle.write(bytes, offset)).bytesWritten;
    },
    close: async () => {},
  };
}

/**
 * Where it can, writes straight to the disk. Filling the system's cache costs more than decrypting, and pushes out the
 * catalogue. That takes whole pages at aligned addresses, so any other bytes go through the cache after all.
 */
export async function directWriter(handle: FileHandle): Promise<FileWriter> {
  const direct = await reopenDirect(handle).catch(() => undefined);
  if (!direct) return cachedWriter(handle);
  let position = 0;
  return {
    async append(bytes) {
      for (let offset = 0; offset < bytes.length; ) {
        const writeTo = (target: FileHandle): Promise<{ bytesWritten: number }> =>
          target.write(bytes, offset, bytes.length - offset, position);
        const { bytesWritten } = await writeTo(direct).catch((error) => {
          if (codeOf(error) !== 'EINVAL') throw error;
          return writeTo(handle);
        });
        offset += bytesWritten;
        position += bytesWritten;
      }
    },
    close: () => direct.close(),
  };
}

async function reopenDirect({ fd }: FileHandle): Promise<FileHandle | undefined> {
  const path = `/proc/self/fd/${fd}`;
  if (process.platform !== 'linux' || !LOCAL_FILE_SYSTEMS.has((await statfs(path)).type)) return undefined;
  return open(path, constants.O_WRONLY | constants.O_DIRECT);
}

import { lstatSync, mkdirSync, statSync, writeFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { codeOf, IntrayError } from '../../../contract/failure.ts';
import { CHUNK_BYTES, type Chunks, collect } from '../../bytes/content.ts';
import { writeChunks } from '../../bytes/write-chunks.ts';
import { foldersAbove } from '../../layout.ts';
import { isWithin } from '../../real-path.ts';
import { awaitedLater } from '../../retry.ts';
import { flushFolderSync, makeDurable } from '../../storage/flush.ts';
import { moveWithoutOverwriting } from '../../storage/no-clobber.ts';
import { clearAbandoned, inWorkFolder, UNFINISHED_PREFIX } from '../../storage/work-folder.ts';
import type { ArchiveFile, Target } from '../layout.ts';

const FILES_A_FLUSH = 256;

export function localTarget(destination: string, libraryRoot: string): Target {
  const path = resolve(destination);
  const parent = dirname(path);
  const taken = (): IntrayError =>
    new IntrayError('exists', `${destination} already exists, and an export never overwrites. Choose a new name.`);

  async function publish(write: (unfinished: string) => Promise<void>): Promise<void> {
    if (!statSync(parent, { throwIfNoEntry: false })?.isDirectory()) {
      const message = `There is no folder ${parent}. Create it, or check that its drive is connected.`;
      throw new IntrayError('not-found', message);
    }
    if (isWithin(parent, libraryRoot)) {
      throw new IntrayError('refused', `${destination} is inside the library. Export to a place outside it.`);
    }
    if (path.includes(UNFINISHED_PREFIX)) {
      throw new IntrayError('refused', `${destination} would be taken for an unfinished export. Choose another name.`);
    }
    await clearAbandoned(parent);
    // This only fails early. The move is what claims the name.
    if (lstatSync(path, { throwIfNoEntry: false })) throw taken();

    await inWorkFolder(parent, basename(path), async (unfinished) => {
      await write(unfinished);
      try {
        moveWithoutOverwriting(unfinished, path);
      } catch (error) {
        throw /^(EEXIST|ENOTEMPTY)$/.test(codeOf(error)) ? taken() : error;
      }
    });
    flushFolderSync(parent);
  }

  return {
    writeFile: (chunks) => publish((unfinished) => writeFlushed(unfinished, chunks)),
    writeFolder: (files) => publish((unfinished) => writeTree(unfinished, files)),
  };
}

async function writeFlushed(path: string, chunks: Chunks): Promise<void> {
  const handle = await open(path, 'wx');
  try {
    await writeChunks(handle, chunks);
    await handle.sync();
  } finally {
    await handle.close();
  }
}

async function writeTree(root: string, files: AsyncIterable<ArchiveFile>): Promise<void> {
  mkdirSync(root);
  const folders = new Set(['']);
  const unflushed: string[] = [];
  let flushing = Promise.resolve();
  try {
    for await (const { path, size, chunks } of files) {
      // Not recursively, since that would hide that the root has vanished with the files written so far.
      for (const folder of foldersAbove(path).reverse()) {
        if (!folders.has(folder)) mkdirSync(join(root, folder));
        folders.add(folder);
      }
      const file = join(root, path);
      if (size > CHUNK_BYTES) await writeFlushed(file, chunks);
      else writeFileSync(file, await collect(chunks), { flag: 'wx' });

      if (unflushed.push(file) < FILES_A_FLUSH) continue;
      await flushing;
      flushing = awaitedLater(makeDurable({ files: unflushed.splice(0), folders: [] }));
    }
  } finally {
    await flushing;
  }
  await makeDurable({ files: unflushed, folders: [] });
  for (const rest = [...folders]; rest.length > 0; ) {
    await makeDurable({ files: [], folders: rest.splice(-FILES_A_FLUSH).map((folder) => join(root, folder)) });
  }
}

import { closeSync, fchmodSync, fsync, fsyncSync, openSync } from 'node:fs';
import { promisify } from 'node:util';
import { codeOf } from '../../contract/failure.ts';
import { WAIT_MS, whenFree } from '../retry.ts';
import { markAsDownloaded } from './file-marks.ts';

const flushDescriptor = promisify(fsync);

/** Flushes that overlap share the file system's journal commits. Four of the pool's 16 threads stay free for reading. */
const FLUSHES_AT_ONCE = 12;
const UNSUPPORTED = /^(EINVAL|ENOTSUP|ENOSYS|EPERM)$/;

/** Windows cannot open a folder to flush it; NTFS journals its names itself. */
const CAN_FLUSH_FOLDERS = process.platform !== 'win32';

export interface Unflushed {
  files: string[];
  folders: string[];
}

/** Marks files as downloaded and makes them read-only and durable, and then the folders that name them. */
export async function makeDurable({ files, folders }: Unflushed): Promise<void> {
  if (process.platform !== 'linux') await inTurn(() => markAsDownloaded(files));
  await Promise.all(files.map((file) => inTurn(() => flushFile(file))));
  if (CAN_FLUSH_FOLDERS) await Promise.all(folders.map((folder) => inTurn(() => flushFolder(folder))));
}

export function flushFolderSync(path: string): void {
  if (!CAN_FLUSH_FOLDERS) return;
  const descriptor = openSync(path, 'r');
  try {
    fsyncSync(descriptor);
  } catch (error) {
    throwUnlessUnsupported(error);
  } finally {
    closeSync(descriptor);
  }
}

async function flushFolder(path: string): Promise<void> {
  const descriptor = openSync(path, 'r');
  await flushDescriptor(descriptor)
    .catch(throwUnlessUnsupported)
    .finally(() => closeSync(descriptor));
}

async function flushFile(path: string): Promise<void> {
  const descriptor = whenFree(() => openSync(path, 'r+'), WAIT_MS.newFile);
  try {
    makeReadOnly(descriptor);
    await flushDescriptor(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

function makeReadOnly(descriptor: number): void {
  try {
    fchmodSync(descriptor, 0o444);
  } catch (error) {
    throwUnlessUnsupported(error);
  }
}

function throwUnlessUnsupported(error: unknown): void {
  if (!UNSUPPORTED.test(codeOf(error))) throw error;
}

let running = 0;
const waiting: (() => void)[] = [];

async function inTurn(flush: () => Promise<void>): Promise<void> {
  if (running < FLUSHES_AT_ONCE) running += 1;
  else await new Promise<void>((resolve) => waiting.push(resolve));
  try {
    await flush();
  } finally {
    const next = waiting.shift();
    if (next) next();
    else running -= 1;
  }
}

import { existsSync, statSync } from 'node:fs';
import type { Reply } from '../contract/failure.ts';
import { codeOf, type Failure, IntrayError, messageOf } from '../contract/failure.ts';
import { advice } from './advice.ts';
import { STAGING_FOLDER } from './layout.ts';
import { log } from './log.ts';

/** Explains an error met while reading what the user named. */
export function readError(error: unknown, source: string): IntrayError {
  if (error instanceof IntrayError) return error;
  if (isAbort(error)) return new IntrayError('cancelled', `Reading ${source} was cancelled.`);
  log('reading failed', error);
  const explained = (code: Failure['code'], text: string): IntrayError =>
    new IntrayError(code, `${source} ${text}`, { cause: error });
  switch (codeOf(error)) {
    case 'ENOENT':
    case 'ENOTDIR':
      return explained('not-found', 'does not exist. Check the name, and that its drive is connected.');
    case 'EACCES':
    case 'EPERM':
      return explained('unreadable', 'may not be read by this user. Check its permissions.');
    case 'EBUSY':
      return explained('unreadable', 'is in use by another program. Close it there and try again.');
    case 'ELOOP':
      return explained('unreadable', 'is a link that leads back to itself. Add the file it should point to.');
    default:
      return explained('unreadable', `could not be read (${messageOf(error)}). Check its drive and try again.`);
  }
}

/** Explains any error as a failure of `action`, which reads like "store offer.pdf". */
export function toFailure(error: unknown, action: string): Failure {
  if (error instanceof IntrayError) return { code: error.code, message: error.message };
  if (isAbort(error)) return { code: 'cancelled', message: `Did not ${action}: it was cancelled.` };
  log('failure', error);
  const [code, cause] = causeOf(error);
  return { code, message: `Could not ${action}: ${cause}` };
}

/** The same, to throw on. */
export function toError(error: unknown, action: string): IntrayError {
  const { code, message } = toFailure(error, action);
  return new IntrayError(code, message, { cause: error });
}

/** Whether the system reported it, which says nothing against the bytes being read. */
export function isDiskFault(error: unknown): boolean {
  return error instanceof Error && 'syscall' in error;
}

/** Whether another program has the file open, or a file in the folder. */
export function isOpenElsewhere(error: unknown): error is NodeJS.ErrnoException {
  return codeOf(error) === 'EBUSY';
}

export function adviceOnCatalogue(): string {
  const step = advice({ window: 'Choose “Rebuild the catalogue” from the menu', commandLine: 'Run "intray rebuild"' });
  return `${step} to make a new one from the files.`;
}

function describeOpenFile({ path = 'a file' }: NodeJS.ErrnoException): string {
  if (path.replaceAll('\\', '/').includes(STAGING_FOLDER)) {
    return 'its new copy is open in another program, probably a virus scanner. Try again in a minute.';
  }
  const isFolder = existsSync(path) && statSync(path, { throwIfNoEntry: false })?.isDirectory();
  return `${isFolder ? 'a file in ' : ''}${path} is open in another program. Close it there and try again.`;
}

function isAbort(error: unknown): boolean {
  return error instanceof Error && error.name === 'AbortError';
}

function causeOf(error: unknown): [Failure['code'], string] {
  const code = codeOf(error);
  if (/^(ENOSPC|EDQUOT|SQLITE_FULL)/.test(code)) {
    return ['disk-full', 'the disk is full. Free some space and try again.'];
  }
  if (/^SQLITE_(CORRUPT|NOTADB)/.test(code)) {
    return ['library-damaged', `the catalogue is damaged. ${adviceOnCatalogue()}`];
  }
  if (/^SQLITE_(BUSY|LOCKED|PROTOCOL)/.test(code)) {
    return ['library-unavailable', 'another program is holding the catalogue. Try again when it has finished.'];
  }
  if (/^(EROFS|EACCES|EPERM|SQLITE_READONLY|SQLITE_CANTOPEN)/.test(code)) {
    return ['library-unavailable', `writing is not allowed (${messageOf(error)}). Check the folder's permissions.`];
  }
  if (isOpenElsewhere(error)) return ['write-failed', describeOpenFile(error)];
  if (code === 'ENOTDIR') {
    return ['library-unavailable', `a file stands where a folder is needed (${messageOf(error)}). Check the path.`];
  }
  if (/^(ENOENT|ESTALE|ENODEV)/.test(code)) {
    return ['library-unavailable', `a folder is gone (${messageOf(error)}). Check that its drive is connected.`];
  }
  if (/^(E[A-Z]+$|SQLITE_IOERR)/.test(code)) {
    return ['write-failed', `the disk reported an error (${messageOf(error)}). Check the drive and try again.`];
  }
  return ['internal', `${messageOf(error)}. This is a fault in Intray; please report it.`];
}

/** `action` completes "Could not …" for errors that do not explain themselves. */
export async function replyOf<T>(action: string, work: () => T | Promise<T>): Promise<Reply<T>> {
  try {
    return { ok: true, value: await work() };
  } catch (error) {
    return { ok: false, failure: toFailure(error, action) };
  }
}

import { closeSync, linkSync, lstatSync, mkdirSync, openSync, renameSync, rmdirSync, unlinkSync } from 'node:fs';
import { codeOf } from '../../contract/failure.ts';
import { WAIT_MS, whenFree, withRetries } from '../retry.ts';

const IS_WINDOWS = process.platform === 'win32';

/**
 * Moves a file or folder within one volume. Fails with `EEXIST` if the name is taken, even in a race, and with `EBUSY`
 * if another program still has it open after `waitMs`.
 */
export function moveWithoutOverwriting(from: string, to: string, waitMs: number = WAIT_MS.newFile): void {
  if (lstatSync(from).isDirectory()) moveFolder(from, to, waitMs);
  // Windows links an open file but then removes neither name, and removing a name clears the read-only attribute.
  else if (!IS_WINDOWS && tryLink(from, to)) whenFree(() => unlinkSync(from), waitMs);
  else moveFileOverPlaceholder(from, to, waitMs);
}

function tryLink(from: string, to: string): boolean {
  try {
    linkSync(from, to);
    return true;
  } catch (error) {
    // exFAT and many shares have no hard links, and each system says so with a different code.
    if (codeOf(error) === 'EEXIST') throw error;
    return false;
  }
}

function moveFileOverPlaceholder(from: string, to: string, waitMs: number): void {
  closeSync(openSync(to, 'wx'));
  try {
    whenFree(() => renameSync(from, to), waitMs);
  } catch (error) {
    withRetries(() => unlinkSync(to));
    throw error;
  }
}

/** A rename puts a folder only where there is nothing or, except on Windows, an empty folder. */
function moveFolder(from: string, to: string, waitMs: number): void {
  // Windows would let it replace a file, and reports a taken name as it does a lock.
  if (IS_WINDOWS) {
    mkdirSync(to);
    withRetries(() => rmdirSync(to));
  }
  whenFree(() => renameFolder(from, to), waitMs);
}

function renameFolder(from: string, to: string): void {
  try {
    renameSync(from, to);
  } catch (error) {
    if (/^(ENOTEMPTY|ENOTDIR)$/.test(codeOf(error))) throw Object.assign(error as Error, { code: 'EEXIST' });
    // This is how Windows refuses to move a folder in which a file is open.
    if (IS_WINDOWS && codeOf(error) === 'EPERM') throw Object.assign(error as Error, { code: 'EBUSY' });
    throw error;
  }
}

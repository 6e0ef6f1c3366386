import { closeSync, linkSync, lstatSync, mkdirSync, openSync, renameSync, rmdirSync, unlinkSync } from 'node:fs';
import { codeOf } from '../../contract/failure.ts';
import { withRetries } from '../retry.ts';

/** Moves a file or folder within one volume. Fails with `EEXIST` if the name is taken, even in a race. */
export function moveWithoutOverwriting(from: string, to: string): void {
  if (lstatSync(from).isDirectory()) moveFolder(from, to);
  else if (tryLink(from, to)) withRetries(() => unlinkSync(from));
  else moveFileOverPlaceholder(from, to);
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

function moveFileOverPlaceholder(from: string, to: string): void {
  closeSync(openSync(to, 'wx'));
  try {
    withRetries(() => renameSync(from, to));
  } catch (error) {
    unlinkSync(to);
    throw error;
  }
}

/** A rename puts a folder only where there is nothing or, except on Windows, an empty folder. */
function moveFolder(from: string, to: string): void {
  // Windows would let it replace a file, and reports a taken name as it does a lock.
  if (process.platform === 'win32') {
    mkdirSync(to);
    withRetries(() => rmdirSync(to));
  }
  try {
    withRetries(() => renameSync(from, to));
  } catch (error) {
    throw /^(ENOTEMPTY|ENOTDIR)$/.test(codeOf(error)) ? Object.assign(error as Error, { code: 'EEXIST' }) : error;
  }
}

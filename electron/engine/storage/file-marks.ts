// What Windows and macOS record about a file beside its bytes. A mark that cannot be set is no reason to lose the file.
import { execFile, execFileSync } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { inGroups } from '../groups.ts';
import { log, logged } from '../log.ts';

const INTERNET_ZONE = '[ZoneTransfer]\r\nZoneId=3\r\n';
/** "Downloaded, and not yet approved", as browsers write it. */
const QUARANTINE_FLAGS = '0081';
const FILES_A_COMMAND = 200;

/** Marks files as a browser marks its downloads, so that the system asks before it runs one. They must be writable. */
export async function markAsDownloaded(files: string[]): Promise<void> {
  if (process.platform === 'win32') for (const file of files) markAsFromInternet(file);
  if (process.platform === 'darwin') await quarantine(files);
}

/** Windows only. With this mark Office opens a file in Protected View, and Windows asks before running it. */
export function markAsFromInternet(path: string): void {
  try {
    writeFileSync(`${path}:Zone.Identifier`, INTERNET_ZONE);
  } catch (error) {
    log('marking a file failed', error); // FAT, exFAT and some shares have no alternate streams.
  }
}

/** macOS only, where Gatekeeper checks a file with this mark. Node has no call for extended attributes. */
export async function quarantine(files: string[], xattr = '/usr/bin/xattr'): Promise<void> {
  const mark = `${QUARANTINE_FLAGS};${Math.floor(Date.now() / 1000).toString(16)};Intray;`;
  for (const group of inGroups(files, FILES_A_COMMAND)) {
    const args = ['-w', 'com.apple.quarantine', mark, ...group];
    await promisify(execFile)(xattr, args).catch(logged('marking a file failed'));
  }
}

/** Explorer shows a name that starts with a dot. A file in the folder records that this was done, since it is slow. */
export function hideFolder(folder: string): void {
  const done = join(folder, 'hidden');
  if (process.platform !== 'win32' || existsSync(done)) return;
  try {
    writeFileSync(done, '');
    const attrib = join(process.env.SystemRoot ?? 'C:\\Windows', 'System32', 'attrib.exe');
    execFileSync(attrib, ['+H', folder], { stdio: 'ignore', windowsHide: true, timeout: 10_000 });
  } catch (error) {
    log('hiding the private folder failed', error);
  }
}

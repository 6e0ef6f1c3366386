import { writeFileSync } from 'node:fs';

const INTERNET_ZONE = '[ZoneTransfer]\r\nZoneId=3\r\n';

/** Windows only. With this mark Office opens a file in Protected View, and Windows asks before running it. */
export function markAsFromInternet(path: string): void {
  try {
    writeFileSync(`${path}:Zone.Identifier`, INTERNET_ZONE);
  } catch {
    // FAT, exFAT and some shares have no alternate streams; the file is still worth keeping.
  }
}

import { execFileSync } from 'node:child_process';
import { realpathSync, statfsSync } from 'node:fs';

/** Linux's magic numbers for NFS, SMB, CIFS, SMB2, 9P, AFS (two), Ceph, Coda, VirtualBox shares and FUSE (sshfs, GVfs). */
const REMOTE_FILE_SYSTEMS = new Set([
  0x6969, 0x517b, 0xff534d42, 0xfe534d42, 0x01021997, 0x5346414f, 0x6b414653, 0x00c36400, 0x73757245, 0x786f4256,
  0x65735546,
]);

/** Whether other machines may reach this folder. The machine that serves a share cannot tell, so it is told. */
export function isShared(folder: string): boolean {
  if (process.env.INTRAY_SHARED_LIBRARY === '1') return true;
  if (process.platform === 'linux') return REMOTE_FILE_SYSTEMS.has(statfsSync(folder).type >>> 0);
  const path = realpathSync.native(folder);
  // A mapped drive resolves to its UNC path.
  if (process.platform === 'win32') return path.startsWith('\\\\');
  // `df -l` lists local volumes only, so for a share it prints nothing but its heading.
  return execFileSync('/bin/df', ['-l', path], { encoding: 'utf8' }).trim().split('\n').length < 2;
}

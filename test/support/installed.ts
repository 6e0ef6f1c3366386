import assert from 'node:assert/strict';
import { execFile, spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { promisify } from 'node:util';
import { buildPdf, OFFER_PDF } from './document-fixtures.ts';
import { filesUnder } from './files.ts';
import { buildMsg } from './msg-fixture.ts';
import { build7z } from './packed-fixtures.ts';
import { protectPdf } from './protected-pdf.ts';
import { buildScannedPdf } from './scan-fixtures.ts';

export const PAYSLIP_PASSWORD = 'Grüße 2026';

/** Writes a message that exercises the lazy chunks and the text worker of a build, and gives its path. */
export function writeOffer(folder: string) {
  const path = join(folder, 'Offer for March.msg');
  writeFileSync(path, buildMsg({ subject: 'Offer for March', attachments: [{ name: 'offer.pdf', bytes: OFFER_PDF }] }));
  return path;
}

/** Writes an archive that only the shipped 7-Zip opens. It holds `plans.txt`, in which search finds "mezzanine". */
export async function writePlans(folder: string) {
  const path = join(folder, 'plans.7z');
  writeFileSync(path, await build7z({ 'plans.txt': 'A mezzanine floor' }));
  return path;
}

/** Has a built command unlock a PDF, open a 7z and read a scan, with only the WebAssembly and data that it ships. */
export async function expectUnlocksAndReadsScans(command: string, options: { cwd: string; env: NodeJS.ProcessEnv }) {
  const files = {
    'payslip.pdf': await buildPayslip(),
    'password.txt': PAYSLIP_PASSWORD,
    'minutes.7z': await build7z({ 'minutes.txt': 'A quorum was present' }),
    'scan.pdf': await buildScannedPdf(),
  };
  for (const [name, bytes] of Object.entries(files)) writeFileSync(join(options.cwd, name), bytes);
  const run = async (...args: string[]) => (await execute(...offline(command, args), options)).stdout;
  await run('add', 'payslip.pdf', 'minutes.7z', 'scan.pdf', '--password-file', 'password.txt');
  assert.match(await run('list', 'overtime'), /payslip \(unlocked\)\.pdf/);
  assert.match(await run('list', 'quorum'), /minutes\.txt/);
  await run('ocr', '--lang', 'en');
  assert.match(await run('list', 'walnut'), /scan\.pdf/);
}

export function buildPayslip() {
  return protectPdf(buildPdf('Payslip\nOvertime in March'), PAYSLIP_PASSWORD);
}

/** Runs a program with no network at all, where the system lets a test take that away. */
function offline(program: string, args: string[]): [string, string[]] {
  const unshare = ['--net', '--map-root-user'];
  return spawnSync('unshare', [...unshare, 'true']).status === 0
    ? ['unshare', [...unshare, program, ...args]]
    : [program, args];
}

/** The bytes of the offer's attachment as filed in a library, or undefined while it is not there. */
export function filedOffer(library: string) {
  try {
    const path = filesUnder(library).find((file) => basename(file) === 'offer.pdf');
    return path && readFileSync(path);
  } catch {
    return undefined;
  }
}

/** Runs a program, also one of Windows' `.cmd` files, and rejects unless it succeeds. */
export function execute(program: string, args: string[], options: { cwd?: string; env?: NodeJS.ProcessEnv } = {}) {
  const shell = process.platform === 'win32';
  const quoted = (word: string) => (shell && word.includes(' ') ? `"${word}"` : word);
  return promisify(execFile)(quoted(program), args.map(quoted), { shell, maxBuffer: 1 << 26, ...options });
}

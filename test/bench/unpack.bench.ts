import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { compare, measureIntray, withScratchFolder } from './support.ts';

const NOISE = `openssl enc -aes-256-ctr -K ${'1'.repeat(64)} -iv ${'2'.repeat(32)}`;

/** Each is made of `large.bin` or of the folder `small`. */
const ARCHIVES = {
  'large.zip': 'zip -q1 large.zip large.bin',
  'large.tar.gz': 'tar -c large.bin | gzip -1 > large.tar.gz',
  'large.7z': '7za a -mx1 -md32m large.7z large.bin',
  'locked.zip': '7za a -mx0 -mem=AES256 -psecret locked.zip large.bin',
  'small.zip': 'zip -qr small.zip small',
};

/** Time and peak memory of `intray add` on archives. It needs 7za. Options: --mib N, --files N, --rounds N. */
export default async function unpack(args: string[]) {
  const option = (value: string) => ({ type: 'string', default: value }) as const;
  const options = { mib: option('1024'), files: option('10000'), rounds: option('3') };
  const { values } = parseArgs({ args, options, strict: false });

  await withScratchFolder(async (cwd) => {
    const run = (script: string) => execFileSync('sh', ['-ec', script], { cwd, stdio: 'ignore' });
    run(`head -c ${values.mib}M /dev/zero | ${NOISE} > large.bin; echo secret > password; mkdir small`);
    run(`head -c ${Number(values.files) * 2}K large.bin | split -b 2K -a 4 --additional-suffix .bin - small/`);
    for (const script of Object.values(ARCHIVES)) run(script);
    console.log(`One member of ${values.mib} MiB, or ${values.files} of 2 KiB, in Electron.\n`);
    const add = (name: string) => (library: string) =>
      measureIntray('electron', [
        'add',
        join(cwd, name),
        '--password-file',
        join(cwd, 'password'),
        '--library',
        library,
      ]);
    await compare(Object.fromEntries(Object.keys(ARCHIVES).map((name) => [name, add(name)])), Number(values.rounds));
  });
}

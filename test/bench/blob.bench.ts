import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { IV, KEY } from '../support/blob-fixture.ts';
import { compare, measure, measureIntray, measureScript, printTable, withScratchFolder } from './support.ts';

const CIPHER = `-aes-256-cbc -K ${KEY.toString('hex')} -iv ${IV.toString('hex')}`;
const TARGET = { ratio: 0.6, ofFloor: 1.3, megabytes: 180 };

/** Reads and hashes in the same runtime, which nothing that records a SHA-256 can beat. */
const HASH_ALONE = `
  const fs = require('node:fs');
  const hash = require('node:crypto').createHash('sha256');
  const file = fs.openSync(process.argv[1]);
  const buffer = Buffer.allocUnsafe(256 * 1024);
  for (let length; (length = fs.readSync(file, buffer)) > 0; ) hash.update(buffer.subarray(0, length));
  console.log(hash.digest('hex'));`;

/** Stores an encrypted blob with `intray add`, in turn with OpenSSL. Options: --gib N, --rounds N. */
export default async function blob(args: string[]) {
  const options = { gib: { type: 'string', default: '1' }, rounds: { type: 'string', default: '5' } } as const;
  const { values } = parseArgs({ args, options, strict: false });

  await withScratchFolder(async (inputs) => {
    const [blobFile, keyFile] = [join(inputs, 'blob.bin.enc'), join(inputs, 'key')];
    writeFileSync(keyFile, KEY);
    const bytes = Math.round(Number(values.gib) * 2 ** 30);
    const produce = `head -c ${bytes} /dev/zero | openssl enc -aes-256-ctr -K ${'1'.repeat(64)} -iv ${'2'.repeat(32)}`;
    execFileSync('sh', ['-c', `${produce} | openssl enc ${CIPHER} -out "$0" && sync "$0"`, blobFile]);
    const sha256 = execFileSync('sh', ['-c', `${produce} | openssl dgst -sha256 -r`], { encoding: 'utf8' }).slice(
      0,
      64,
    );

    // With --sha256, a run that stores the wrong bytes fails.
    const add = ['add', blobFile, '--key-file', keyFile, '--iv', IV.toString('hex'), '--sha256', sha256];
    const pipeline = `openssl enc -d ${CIPHER} -in "$0" -out plain && sync plain && openssl dgst -sha256 plain`;
    console.log(`${values.gib} GiB of AES-256-CBC; every time includes starting the program.\n`);
    const [intray, openssl, hashing, copying] = await compare(
      {
        'intray add, in Electron': (folder) => measureIntray('electron', [...add, '--library', folder]),
        'openssl enc -d, sync, openssl dgst': (folder) => measure('sh', ['-c', pipeline, blobFile], { cwd: folder }),
        'SHA-256 alone, in Electron': () => measureScript('electron', ['-e', HASH_ALONE, blobFile]),
        'dd conv=fsync': (cwd) =>
          measure('dd', [`if=${blobFile}`, 'of=copy', 'bs=1M', 'conv=fsync', 'status=none'], { cwd }),
      },
      Number(values.rounds),
    );
    const floor = Math.max(hashing.seconds, copying.seconds);
    printTable([
      { Figure: "Time, of OpenSSL's", Measured: (intray.seconds / openssl.seconds).toFixed(2), Target: TARGET.ratio },
      {
        Figure: 'Time, of the slower of SHA-256 and dd',
        Measured: (intray.seconds / floor).toFixed(2),
        Target: TARGET.ofFloor,
      },
      { Figure: 'Peak MB', Measured: Math.round(intray.megabytes), Target: TARGET.megabytes },
    ]);
  });
}

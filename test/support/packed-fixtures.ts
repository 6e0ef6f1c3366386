import { crc32, deflateRawSync } from 'node:zlib';
import SevenZip from '7z-wasm/7zz.umd.js';
import { pack } from 'tar-stream';

export const PACKED_AT = new Date(2024, 4, 17, 9, 30, 10);
const DOS_TIME = (((2024 - 1980) << 25) | (5 << 21) | (17 << 16) | (9 << 11) | (30 << 5) | 5) >>> 0;

/** Each field is a pair of a width and a number, or bytes. */
function record(...fields) {
  return Buffer.concat(
    fields.map((field) => {
      if (!Array.isArray(field)) return Buffer.from(field);
      const bytes = Buffer.alloc(field[0]);
      bytes.writeUIntLE(field[1], 0, field[0]);
      return bytes;
    }),
  );
}

/** Fixtures take an object of names and contents, or a list where an entry needs more. */
const listOf = (files) =>
  Array.isArray(files) ? files : Object.entries(files).map(([name, bytes]) => ({ name, bytes }));

/**
 * A name may be bytes. An entry may state a wrong `size` or `crc`, have a Unix `mode`, or be `at` another's offset.
 * One that `isStored` is not compressed. With `streamed`, sizes follow the data.
 */
export function buildZip(files, { streamed = false } = {}) {
  const [body, directory] = [[], []];
  let offset = 0;
  for (const { name, bytes = '', mode = 0o100644, at, isStored, ...stated } of listOf(files)) {
    const [path, plain] = [Buffer.from(name), Buffer.from(bytes)];
    const packed = isStored ? plain : deflateRawSync(plain);
    const sizes = record([4, stated.crc ?? crc32(plain)], [4, packed.length], [4, stated.size ?? plain.length]);
    const header = (sums) =>
      record([2, 20], [2, streamed ? 8 : 0], [2, isStored ? 0 : 8], [4, DOS_TIME], sums, [2, path.length], [2, 0]);
    directory.push(
      record('PK\x01\x02', [2, 0x0314], header(sizes), [6, 0], [4, mode * 0x10000], [4, at ?? offset], path),
    );
    if (at !== undefined) continue;
    const descriptor = streamed ? record('PK\x07\x08', sizes) : '';
    body.push(record('PK\x03\x04', header(streamed ? Buffer.alloc(12) : sizes), path, packed, descriptor));
    offset += body.at(-1).length;
  }
  const list = Buffer.concat(directory);
  const count = [2, directory.length];
  return record(Buffer.concat(body), list, 'PK\x05\x06', [4, 0], count, count, [4, list.length], [4, offset], [2, 0]);
}

export async function buildTar(files) {
  const tar = pack();
  for (const { bytes = '', ...header } of listOf(files)) tar.entry({ mtime: PACKED_AT, ...header }, Buffer.from(bytes));
  tar.finalize();
  const chunks = [];
  for await (const chunk of tar) chunks.push(chunk);
  return Buffer.concat(chunks);
}

/** RAR 2.9, with its files stored. */
export function buildRar(files) {
  const block = (type, flags, body) => {
    const header = record([1, type], [2, flags], [2, body.length + 7], body);
    return record([2, crc32(header) & 0xffff], header);
  };
  const members = listOf(files).map(({ name, bytes }) => {
    const [path, plain] = [Buffer.from(name.replaceAll('/', '\\')), Buffer.from(bytes)];
    const size = [4, plain.length];
    const body = record(
      size,
      size,
      [1, 2],
      [4, crc32(plain)],
      [4, DOS_TIME],
      [1, 29],
      '0',
      [2, path.length],
      [4, 32],
      path,
    );
    return record(block(0x74, 0x8000, body), plain);
  });
  return record('Rar!\x1a\x07\0', block(0x73, 0, Buffer.alloc(6)), ...members, block(0x7b, 0x4000, Buffer.alloc(0)));
}

/** Written by 7-Zip itself. `-tzip` makes it a ZIP, and an entry with `link` is a symbolic link. */
export async function build7z(files, ...switches) {
  const { FS, callMain } = await SevenZip({ print() {} });
  FS.mkdirTree('/in');
  FS.chdir('/in');
  for (const { name, bytes, link } of listOf(files)) {
    FS.mkdirTree(`/in/${name}`.replace(/\/[^/]*$/, ''));
    if (link) FS.symlink(link, name);
    else FS.writeFile(name, Buffer.from(bytes));
    if (!link) FS.utime(name, PACKED_AT.getTime(), PACKED_AT.getTime());
  }
  const { exitCode } = process;
  callMain(['a', '-snl', '-mx1', ...switches, '/made.out', '*']);
  process.exitCode = exitCode;
  return Buffer.from(FS.readFile('/made.out'));
}

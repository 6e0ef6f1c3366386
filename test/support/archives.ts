import { execFileSync } from 'node:child_process';
import { chmodSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { exportItems } from '../../electron/engine/archives/export/export.ts';
import { importArchive } from '../../electron/engine/archives/import/import.ts';
import { matchingItems } from '../../electron/engine/catalogue/search/search.ts';
import { noise } from './blob-fixture.ts';
import { buildEml, buildMbox } from './eml-fixture.ts';
import { openLibrary } from './open-library.ts';
import { verified } from './verified.ts';

/** A message with an attachment, a shown image, and an attached message that has an attachment of its own. */
export function offerMail(text = 'The walnut desks are ready.') {
  const forwarded = buildEml({
    subject: 'Price list',
    text: 'Prices for mahogany.',
    attachments: [{ name: 'prices.txt', bytes: `prices ${text}` }],
  });
  return buildEml({
    subject: 'Größe 100% ok',
    html: `<p>${text}</p><img src="cid:logo">`,
    attachments: [
      { name: 'offer.txt', bytes: `offer ${text}` },
      {
        name: 'logo.png',
        bytes: Buffer.from('89504e470d0a1a0a0000000d49484452', 'hex'),
        mediaType: 'image/png',
        contentId: 'logo',
      },
      { name: 'forwarded.eml', bytes: forwarded, mediaType: 'message/rfc822' },
    ],
  });
}

export function mailbox(count: number) {
  const messages = Array.from({ length: count }, (_, index) =>
    buildEml({ subject: `Note ${index}`, attachments: [{ name: 'note.txt', bytes: `note ${index}` }] }),
  );
  return buildMbox(messages);
}

/** An open library, with shorthands for moving items between two. */
export function desk() {
  const opened = openLibrary();
  const { workspace, library } = opened;
  const items = () => [...library.items.newestFirst({ allDepths: true })].reverse();
  return {
    ...opened,
    items,
    named: (name) => items().find((item) => item.name === name),
    find: (query) => [...matchingItems(library.catalogue, query)].map(({ name }) => name).sort(),

    /** Gives the archive's path. */
    async export(format, request = {}, options = {}) {
      const destination = request.destination ?? workspace.path(`archive-${crypto.randomUUID()}`);
      await exportItems(library, { format, ...request, destination }, options);
      return destination;
    },

    /** Gives the summary, and the errors of what failed. */
    async import(source, options = {}) {
      const errors = [];
      const onResult = ({ error }) => error && errors.push(error);
      return { ...(await importArchive(library, source, { onResult, ...options })), errors };
    },

    async expectSound() {
      expect((await verified(library)).findings).toEqual([]);
    },
  };
}

/** One of each shape: nested messages, a mailbox, an empty file, and large files that do and do not compress. */
export async function filledDesk() {
  const filled = desk();
  await filled.add([
    ['offer.eml', offerMail()],
    ['empty.txt', ''],
    ['日本語.log', 'a line of a log\n'.repeat(150_000)],
    ['noise.bin', noise(2 * 2 ** 20 + 1)],
    ['box.mbox', mailbox(2)],
  ]);
  return filled;
}

export function run(program, args, cwd = undefined) {
  return execFileSync(program, args, { cwd, encoding: 'utf8', stdio: 'pipe', maxBuffer: 2 ** 26 });
}

/** Also a read-only file. */
export function overwrite(path, bytes) {
  chmodSync(path, 0o644);
  writeFileSync(path, bytes);
}

/** Changes one byte, and keeps the size. */
export function spoil(path, position = 0) {
  const bytes = readFileSync(path);
  bytes[position] ^= 1;
  overwrite(path, bytes);
}

/** Changes the manifest of a folder archive as a stranger would, without leaving its checksum to give that away. */
export function editManifest(folder, edit) {
  const path = join(folder, 'manifest.json');
  const manifest = JSON.parse(readFileSync(path, 'utf8'));
  edit(manifest);
  overwrite(path, JSON.stringify(manifest, null, 2));
  rmSync(join(folder, 'SHA256SUMS'), { force: true });
}

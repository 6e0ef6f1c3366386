import CFB from 'cfb';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readCompoundFile } from '../../../../../electron/engine/formats/compound-file/read-compound-file.ts';
import { readMsg } from '../../../../../electron/engine/formats/msg/read-msg.ts';
import { readStoredMessage } from '../../../../../electron/engine/ingest/unpack/read-message.ts';
import { noise } from '../../../../support/blob-fixture.ts';
import {
  allowRefusal,
  entryOffset,
  messageSpecs,
  overwritesOf,
  readItem,
  VARIED_MESSAGE,
} from '../../../../support/mapi-reading.ts';
import { buildMsg } from '../../../../support/msg-fixture.ts';
import { openLibrary } from '../../../../support/open-library.ts';

const attachments = [
  { name: 'a.bin', bytes: noise(5000, 1) },
  { name: 'b.bin', bytes: noise(5000, 2) },
];
const HEADER = { sectorShift: 30, tableSectors: 44 };

async function stored(damage) {
  const file = buildMsg({ subject: 'Offer', text: 'See attached.', attachments });
  damage(file);
  expect(readCompoundFile(file).fault).not.toBeNull();
  const { store, library, workspace } = openLibrary();
  const [message, ...parts] = await store('offer.msg', file);
  return { library, message, parts: parts.map((part) => ({ name: part.name, bytes: workspace.read(part) })) };
}

test('our reader finds the same streams in any message as cfb does', () => {
  const flat = ({ streams, storages }, prefix) => [
    ...Array.from(streams, ([name, stream]) => [prefix + name, stream.read().toString('hex')]),
    ...Array.from(storages).flatMap(([name, inner]) => flat(inner, `${prefix}${name}/`)),
  ];
  fc.assert(
    fc.property(messageSpecs, (spec) => {
      const { FileIndex, FullPaths } = CFB.parse(buildMsg(spec));
      const theirs = FileIndex.flatMap(({ type, content }, index) =>
        type === 2 ? [[FullPaths[index], Buffer.from(content ?? []).toString('hex')]] : [],
      );
      expect(flat(readCompoundFile(buildMsg(spec)).root, 'Root Entry/').sort()).toEqual(theirs.sort());
    }),
    { numRuns: 40 },
  );
});

test('a file that only cfb reads whole is stored as sound, and can be shown', async () => {
  const { library, message, parts } = await stored((file) => file.writeUInt32LE(0, HEADER.tableSectors));
  expect([message, parts]).toMatchObject([{ status: 'ok', subject: 'Offer' }, attachments]);
  expect((await readStoredMessage(library, message.id)).text).toBe('See attached.');
});

test('a file that only msgreader reads gives its attachments, and stays partial', async () => {
  const { message, parts } = await stored((file) => file.writeUInt16LE(0, HEADER.sectorShift));
  expect([message, parts]).toMatchObject([{ status: 'partial', subject: 'Offer' }, attachments]);
});

test('an attachment that no library can reach leaves the message partial', async () => {
  const { message, parts } = await stored((file) =>
    file.writeInt32LE(5000, entryOffset(file, '__attach_version1.0_#00000000') + 76),
  );
  expect([message.status, parts]).toMatchObject(['partial', [attachments[1]]]);
});

test('two attachments that share sectors are never called sound', async () => {
  const { message } = await stored((file) => {
    const first = entryOffset(file, '__substg1.0_37010102');
    const second = file.indexOf('__substg1.0_37010102', first + 128, 'utf16le');
    file.writeInt32LE(file.readInt32LE(first + 116), second + 116);
  });
  expect(message.status).toBe('partial');
});

test('a mutated file ends in a result with the libraries too', async () => {
  const lenient = (content, sink) => readMsg(content, { ...sink, mayUseLibraries: true });
  const survives = async (bytes) => void (await readItem(bytes, lenient).catch(allowRefusal));
  await fc.assert(fc.asyncProperty(overwritesOf(buildMsg(VARIED_MESSAGE)), survives), { numRuns: 150 });
});

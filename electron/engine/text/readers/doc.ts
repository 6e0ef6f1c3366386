import { decodeText } from '../../formats/text/charsets.ts';
import type { TextSink } from '../text-sink.ts';
import { PasswordNeeded } from '../text-sink.ts';

/** Offsets in the file information block (MS-DOC 2.5). */
const FIB = { version: 2, flags: 10, textStart: 24, textEnd: 28, pieceTable: 0x1a2 };
const FIRST_WORD_97_VERSION = 0xc0;
const ENCRYPTED = 0x100;
const USES_TABLE_1 = 0x200;
const FORMATTING_BLOCK = 1;
const ONE_BYTE_A_CHARACTER = 0x4000_0000;

// biome-ignore lint/suspicious/noControlCharactersInRegex: Word marks fields, cells and breaks with these.
const MARKS = /[\0-\x1f]|[^\0-\x1f]+/g;
const [FIELD_START, FIELD_RESULT, FIELD_END] = ['\x13', '\x14', '\x15'];
const SHOWN_AS: Record<string, string> = { '\r': '\n', '\v': '\n', '\t': '\t', '\x1e': '-', '\x1f': '' };

export function readDoc(document: Buffer, stream: (name: string) => Buffer | undefined, sink: TextSink): void {
  const flags = document.readUInt16LE(FIB.flags);
  if (flags & ENCRYPTED) throw new PasswordNeeded();
  const table = stream(flags & USES_TABLE_1 ? '1Table' : '0Table');
  const hasPieces = table && document.readUInt16LE(FIB.version) >= FIRST_WORD_97_VERSION;

  // A field's instructions, such as MERGEFORMAT, come before its result and are not shown.
  const hiddenFields: boolean[] = [];
  for (const piece of hasPieces ? piecesOf(document, table) : [wholeText(document)]) {
    for (const [run] of piece.matchAll(MARKS)) {
      if (run === FIELD_START) hiddenFields.push(true);
      else if (run === FIELD_RESULT) hiddenFields.splice(-1, 1, false);
      else if (run === FIELD_END) hiddenFields.pop();
      else if (!hiddenFields.includes(true)) sink.write(run < ' ' ? (SHOWN_AS[run] ?? ' ') : run);
    }
    sink.checkTime();
  }
}

/** Word 6 and 95 keep the text in one run, in the writer's code page. */
function wholeText(document: Buffer): string {
  const [start, end] = [document.readUInt32LE(FIB.textStart), document.readUInt32LE(FIB.textEnd)];
  return decodeText(document.subarray(start, end), undefined);
}

function* piecesOf(document: Buffer, table: Buffer): Generator<string> {
  let position = document.readUInt32LE(FIB.pieceTable);
  while (table[position] === FORMATTING_BLOCK) position += 3 + table.readUInt16LE(position + 1);
  // Where each piece starts in the text, where the last ends, and then eight bytes on where each is stored.
  const count = Math.floor((table.readUInt32LE(position + 1) - 4) / 12);
  const starts = position + 5;
  const places = starts + 4 * (count + 1);
  for (let piece = 0; piece < count; piece += 1) {
    const length = table.readUInt32LE(starts + 4 * (piece + 1)) - table.readUInt32LE(starts + 4 * piece);
    const place = table.readUInt32LE(places + 8 * piece + 2);
    const narrowPlace = (place - ONE_BYTE_A_CHARACTER) / 2;
    yield place & ONE_BYTE_A_CHARACTER
      ? decodeText(document.subarray(narrowPlace, narrowPlace + length), 1252)
      : document.toString('utf16le', place, place + 2 * length);
  }
}

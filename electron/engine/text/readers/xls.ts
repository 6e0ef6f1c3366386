import { PasswordNeeded } from '../text-limits.ts';
import type { TextSink } from '../text-sink.ts';
import { CellWriter } from './cells.ts';

/** Record types of MS-XLS. */
const RECORD = {
  formula: 0x0006,
  endOfSheet: 0x000a,
  password: 0x002f,
  continued: 0x003c,
  sheet: 0x0085,
  packedNumbers: 0x00bd,
  sharedStrings: 0x00fc,
  sharedLabel: 0x00fd,
  number: 0x0203,
  label: 0x0204,
  formulaString: 0x0207,
  packedNumber: 0x027e,
};
/** After a cell's row, column and format. */
const VALUE = 6;
const STRING_FLAGS = { wide: 1, phonetic: 4, rich: 8 };
const NOT_A_NUMBER = 0xffff;

export function readXls(workbook: Buffer, sink: TextSink): void {
  const cells = new CellWriter(sink);
  const sheetNames: string[] = [];
  let shared: string[] = [];
  let row = 0;
  const write = (cell: Buffer, value: string | number): void => {
    row = cell.readUInt16LE(0);
    cells.write(row, value);
  };

  for (const { type, data, continued } of recordsOf(workbook)) {
    const stringsFrom = (offset: number): StringReader => new StringReader(data.subarray(offset), continued);
    switch (type) {
      case RECORD.password:
        throw new PasswordNeeded();
      case RECORD.sheet:
        sheetNames.push(stringsFrom(6).read(1));
        break;
      case RECORD.sharedStrings:
        shared = stringsFrom(8).readAll();
        break;
      case RECORD.sharedLabel:
        write(data, shared[data.readUInt32LE(VALUE)] ?? '');
        break;
      case RECORD.label:
        write(data, stringsFrom(VALUE).read());
        break;
      case RECORD.number:
        write(data, data.readDoubleLE(VALUE));
        break;
      case RECORD.packedNumber:
      case RECORD.packedNumbers:
        for (let at = VALUE; at + 4 <= data.length; at += 6) write(data, unpackNumber(data.readInt32LE(at)));
        break;
      case RECORD.formula:
        write(data, data.readUInt16LE(VALUE + 6) === NOT_A_NUMBER ? '' : data.readDoubleLE(VALUE));
        break;
      case RECORD.formulaString:
        cells.write(row, stringsFrom(0).read());
        break;
      case RECORD.endOfSheet:
        cells.endSheet();
    }
  }
  sink.write(`\n${sheetNames.join('\n')}`);
}

function* recordsOf(workbook: Buffer): Generator<{ type: number; data: Buffer; continued: Buffer[] }> {
  let position = 0;
  const nextType = (): number | undefined =>
    position + 4 <= workbook.length ? workbook.readUInt16LE(position) : undefined;
  const take = (): Buffer => {
    const start = position + 4;
    position = start + workbook.readUInt16LE(position + 2);
    return workbook.subarray(start, position);
  };
  for (let type = nextType(); type !== undefined; type = nextType()) {
    const data = take();
    const continued: Buffer[] = [];
    while (nextType() === RECORD.continued) continued.push(take());
    yield { type, data, continued };
  }
}

/** Thirty bits of an integer or of a double, a flag for which, and a flag for hundredths. */
function unpackNumber(packed: number): number {
  const double = new DataView(new ArrayBuffer(8));
  double.setInt32(0, packed & ~3);
  return (packed & 2 ? packed >> 2 : double.getFloat64(0)) / (packed & 1 ? 100 : 1);
}

/** Reads strings that may be cut across records, and may change their width at each cut. */
class StringReader {
  #data: Buffer;
  readonly #continued: Buffer[];

  constructor(data: Buffer, continued: Buffer[]) {
    this.#data = data;
    this.#continued = [...continued];
  }

  readAll(): string[] {
    const strings: string[] = [];
    while (this.#data.length > 2 || this.#continued.length > 0) strings.push(this.read());
    return strings;
  }

  read(lengthBytes = 2): string {
    const length = this.#integer(lengthBytes);
    let flags = this.#integer(1);
    const formattingBytes = flags & STRING_FLAGS.rich ? 4 * this.#integer(2) : 0;
    const phoneticBytes = flags & STRING_FLAGS.phonetic ? this.#integer(4) : 0;
    let text = '';
    while (text.length < length) {
      if (this.#data.length === 0) flags = this.#integer(1);
      const isWide = flags & STRING_FLAGS.wide;
      text += this.#take((length - text.length) * (isWide ? 2 : 1)).toString(isWide ? 'utf16le' : 'latin1');
    }
    for (let left = formattingBytes + phoneticBytes; left > 0; ) left -= this.#take(left).length;
    return text;
  }

  #integer(bytes: number): number {
    return this.#take(bytes).readUIntLE(0, bytes);
  }

  /** No further than the end of one record. */
  #take(most: number): Buffer {
    const data = this.#data.length > 0 ? this.#data : this.#continued.shift();
    if (!data) throw new RangeError('a string runs past its record');
    this.#data = data.subarray(most);
    return data.subarray(0, most);
  }
}

import type { Storage, Stream } from '../compound-file/storage.ts';
import { MULTIPLE, TYPE } from '../mapi/tags.ts';
import { hex8, namesOfValue, PROPERTY_TABLE, ROW_BYTES, tagOf, valueName } from './structure.ts';

type AnsiDecoder = (bytes: Buffer) => string;

/** One for each id there can be. */
const MOST_ROWS = 0x10000;

/** Looks up single properties of one item, recipient or attachment, without decoding or copying the rest. */
export class Properties {
  readonly storage: Storage;
  readonly decodeAnsi: AnsiDecoder;
  readonly #table: Buffer;
  readonly #headerBytes: number;

  constructor(storage: Storage, headerBytes: number, decodeAnsi: AnsiDecoder) {
    this.storage = storage;
    this.decodeAnsi = decodeAnsi;
    this.#table = storage.streams.get(PROPERTY_TABLE)?.read() ?? Buffer.alloc(0);
    this.#headerBytes = headerBytes;
  }

  stream(id: number, type: number): Stream | undefined {
    const { usual, lowerCase } = namesOfValue(id, type);
    return this.storage.streams.get(usual) ?? this.storage.streams.get(lowerCase);
  }

  /** The whole row of the property table, whose last eight bytes are the value. */
  row(id: number, type: number): Buffer | undefined {
    const table = this.#table;
    const tag = tagOf(id, type);
    const end = Math.min(table.length, MOST_ROWS * ROW_BYTES);
    for (let offset = this.#headerBytes; offset + ROW_BYTES <= end; offset += ROW_BYTES) {
      if (table.readUInt32LE(offset) === tag) return table.subarray(offset, offset + ROW_BYTES);
    }
    return undefined;
  }

  integer(id: number): number | undefined {
    return this.row(id, TYPE.integer)?.readInt32LE(8);
  }

  bytes(id: number): Buffer | undefined {
    return this.stream(id, TYPE.binary)?.read();
  }

  /** Empty when there is none. */
  text(id: number): string {
    const unicode = this.stream(id, TYPE.unicode);
    const stream = unicode ?? this.stream(id, TYPE.ansi);
    return stream ? this.#decode(stream.read(), unicode ? TYPE.unicode : TYPE.ansi) : '';
  }

  texts(id: number): string[] {
    return [TYPE.unicode, TYPE.ansi].flatMap((type) => this.list(id, type).map((bytes) => this.#decode(bytes, type)));
  }

  list(id: number, type: number): Buffer[] {
    const values: Buffer[] = [];
    while (this.stream(id, type | MULTIPLE)) {
      const stream = this.storage.streams.get(`${valueName(id, type | MULTIPLE)}-${hex8(values.length)}`);
      if (!stream) break;
      values.push(stream.read());
    }
    return values;
  }

  #decode(bytes: Buffer, type: number): string {
    const text = type === TYPE.unicode ? bytes.toString('utf16le') : this.decodeAnsi(bytes);
    const end = text.indexOf('\0');
    return end < 0 ? text : text.slice(0, end);
  }
}

import type { Storage, Stream } from '../compound-file/structures.ts';
import { ansiCodePage, decodeAnsi, UTF_8 } from '../mapi/code-pages.ts';
import { isoTime, millisecondsOf } from '../mapi/item.ts';
import { ID, MULTIPLE, TYPE } from '../mapi/tags.ts';
import { codePageOf } from '../text/code-page-of.ts';
import {
  ATTACHMENT_PREFIX,
  hex8,
  namesOfValue,
  PROPERTY_TABLE,
  RECIPIENT_PREFIX,
  ROW_BYTES,
  TABLE_HEADER_BYTES,
  tagOf,
  valueName,
} from './structure.ts';

/** The item at the top of a .msg file. */
export interface StoredItem {
  properties: Properties;
  recipients: Properties[];
  attachments: Properties[];
  /** Of its 8-bit strings. */
  codePage: number | undefined;
  /** The item names none that fits, so its strings were judged. */
  isCodePageJudged: boolean;
  internetCodePage: number | undefined;
}

type AnsiDecoder = (bytes: Buffer) => string;

/** One for each id there can be. */
const MOST_ROWS = 0x10000;
const LONGEST_LINE = 32 * 1024;
/** The strings in which people write their own language. */
const WORDING = [ID.subject, ID.body, ID.senderName, ID.representedName, ID.displayName, ID.attachLongName];

/** Looks up single properties of one item, recipient or attachment, without decoding or copying the rest. */
export class Properties {
  readonly #table: Buffer;

  constructor(
    readonly storage: Storage,
    private readonly headerBytes: number,
    readonly decodeAnsi: AnsiDecoder,
  ) {
    this.#table = storage.streams.get(PROPERTY_TABLE)?.read() ?? Buffer.alloc(0);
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
    for (let offset = this.headerBytes; offset + ROW_BYTES <= end; offset += ROW_BYTES) {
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

  /** A name, an address or a subject, of which no real one is long. */
  line(id: number): string {
    return this.text(id).slice(0, LONGEST_LINE);
  }

  /** To the second, as mail headers have it. */
  time(id: number): string | null {
    const row = this.row(id, TYPE.time);
    return row ? isoTime(Math.floor(millisecondsOf(row.subarray(8)) / 1000) * 1000) : null;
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

export function storedItem(root: Storage): StoredItem {
  const decode = (bytes: Buffer): string => decodeAnsi(bytes, judged ?? declared, judged ? UTF_8 : internetCodePage);
  const properties = new Properties(root, TABLE_HEADER_BYTES.file, decode);
  const internetCodePage = properties.integer(ID.internetCodePage);
  const declared = ansiCodePage((id) => properties.integer(id));

  const storages = Array.from(root.storages, ([name, storage]) => ({ name: name.toLowerCase(), storage }));
  storages.sort((a, b) => (a.name < b.name ? -1 : 1));
  const children = (prefix: string): Properties[] =>
    storages
      .filter(({ name }) => name.startsWith(prefix))
      .map(({ storage }) => new Properties(storage, TABLE_HEADER_BYTES.child, decode));
  const [recipients, attachments] = [children(RECIPIENT_PREFIX), children(ATTACHMENT_PREFIX)];
  const judged: number | undefined =
    declared === undefined || declared === UTF_8
      ? codePageOf([properties, ...recipients, ...attachments].flatMap(ansiWording))
      : undefined;
  const codePage = judged ?? declared;
  return { properties, recipients, attachments, codePage, isCodePageJudged: judged !== undefined, internetCodePage };
}

function ansiWording(properties: Properties): Buffer[] {
  return WORDING.flatMap((id) => properties.stream(id, TYPE.ansi)?.read() ?? []);
}

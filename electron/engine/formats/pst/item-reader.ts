import { LIMITS } from '../../limits.ts';
import { Damage } from '../mapi/damage.ts';
import {
  integerIn,
  type MapiAttachment,
  type MapiItem,
  objectAttachment,
  type Property,
  type PropertyName,
} from '../mapi/item.ts';
import { ATTACH_METHOD, characterBytes, FIRST_NAMED_ID, ID, TYPE } from '../mapi/tags.ts';
import { NODE_TYPE, type Node, nodeType, type Reading } from './database.ts';
import { Heap, type NumberedProperty } from './heap.ts';

const RECIPIENT_TABLE = 0x692;
const ATTACHMENT_TABLE = 0x671;
const ROW_ID = 0x67f2;
const ROW_VERSION = 0x67f3;
const PREFIX_MARKER = 1;

/** Reads a message with all that it holds. A part that is damaged is left out, and noted in the reading. */
export class ItemReader {
  constructor(
    private readonly reading: Reading,
    private readonly names: Map<number, PropertyName>,
  ) {}

  async read(node: Node, depth = 0): Promise<MapiItem> {
    if (depth > LIMITS.nesting) throw new Damage(`it is nested beyond the limit of ${LIMITS.nesting} levels`);
    const heap = await Heap.open(this.reading, node);
    const properties = this.#portable(await heap.properties());
    const subnodes = (await this.#tolerantly(heap.subnodes())) ?? new Map<number, Node>();
    const recipients = (await this.#tolerantly(this.#rows(subnodes.get(RECIPIENT_TABLE)))) ?? [];

    const attachments: MapiAttachment[] = [];
    for (const id of await this.#attachmentIds(subnodes)) {
      // An empty attachment stands in for a lost one, so that the message itself shows the gap.
      attachments.push((await this.#tolerantly(this.#attachment(subnodes.get(id), depth))) ?? { properties: [] });
    }
    return { properties, recipients: recipients.map((row) => this.#portable(row)), attachments };
  }

  /** Those that the table lists, or without a table all that there are. */
  async #attachmentIds(subnodes: Map<number, Node>): Promise<Set<number>> {
    const table = subnodes.get(ATTACHMENT_TABLE);
    const rows = table && (await this.#tolerantly(this.#rows(table)));
    const listed = rows?.map((row) => integerIn(row, ROW_ID) ?? 0);
    return new Set(listed ?? Array.from(subnodes.keys()).filter((id) => nodeType(id) === NODE_TYPE.attachment));
  }

  async #attachment(node: Node | undefined, depth: number): Promise<MapiAttachment> {
    this.reading.spendValues(5);
    if (!node) throw new Damage('one of its attachments is missing');
    const heap = await Heap.open(this.reading, node);
    const stored = await heap.properties();
    const properties = this.#portable(stored);
    if (!stored.some(({ id, type }) => id === ID.attachData && type === TYPE.object)) return { properties };

    const readObject = async (): Promise<MapiAttachment> => {
      const object = (await heap.subnodes()).get(integerIn(stored, ID.attachData) ?? 0);
      if (!object) throw new Damage('one of its attachments is missing');
      if (integerIn(stored, ID.attachMethod) === ATTACH_METHOD.message) {
        return { properties, item: await this.read(object, depth + 1) };
      }
      return objectAttachment(properties, Buffer.concat(await this.reading.data(object.dataBlock)));
    };
    return (await this.#tolerantly(readObject())) ?? { properties };
  }

  async #rows(table: Node | undefined): Promise<NumberedProperty[][]> {
    return table?.dataBlock ? (await Heap.open(this.reading, table)).rows() : [];
  }

  /** Leaves out the properties that mean something only inside this PST. */
  #portable(properties: NumberedProperty[]): Property[] {
    return properties.flatMap((property) => {
      if (property.type === TYPE.object || property.id === ROW_ID || property.id === ROW_VERSION) return [];
      const id = property.id >= FIRST_NAMED_ID ? this.names.get(property.id) : property.id;
      return id === undefined ? [] : { ...(id === ID.subject ? withoutPrefixMarker(property) : property), id };
    });
  }

  async #tolerantly<Value>(reading: Promise<Value>): Promise<Value | undefined> {
    try {
      return await reading;
    } catch (error) {
      this.reading.passOver(error);
      return undefined;
    }
  }
}

/** A stored subject may begin with two characters that give the length of a prefix such as "RE: ". */
function withoutPrefixMarker(subject: Property): Property {
  const width = characterBytes(subject.type);
  const { value } = subject;
  if (Array.isArray(value) || width === 0 || value.length < width) return subject;
  return value.readUIntLE(0, width) === PREFIX_MARKER ? { ...subject, value: value.subarray(2 * width) } : subject;
}

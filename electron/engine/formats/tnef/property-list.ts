import { Damage, type ValueAllowance } from '../mapi/damage.ts';
import { type Property, type PropertyName, unterminated } from '../mapi/item.ts';
import { FIRST_NAMED_ID, fixedBytes, MULTIPLE, TYPE } from '../mapi/tags.ts';

const VARIABLE_TYPES: number[] = [TYPE.ansi, TYPE.unicode, TYPE.binary, TYPE.object];
const NULL_TYPE = 0x0001;
const NAMED_BY_NUMBER = 0;
const DAMAGED = 'a list of its properties is damaged';

/** Reads the MAPI properties inside an attribute (MS-OXTNEF 2.1.3.5), where everything is padded to four bytes. */
export class PropertyListReader {
  #position = 0;

  constructor(
    private readonly bytes: Buffer,
    private readonly allowance: ValueAllowance,
  ) {}

  /** The number of things that follow, each of which takes four bytes at least. */
  count(): number {
    const count = this.#integer();
    if (count * 4 > this.bytes.length) throw new Damage(DAMAGED);
    this.allowance.spend(count);
    return count;
  }

  /** Adds to `properties` as it goes, so that those before a fault are kept. */
  readInto(properties: Property[]): void {
    for (let left = this.count(); left > 0; left--) {
      const tag = this.#integer();
      const type = tag & 0xffff;
      const id = tag >>> 16 >= FIRST_NAMED_ID ? this.#name() : tag >>> 16;
      if (type === NULL_TYPE) this.#take(4);
      else if (VARIABLE_TYPES.includes(type)) this.#readSingle(id, type, properties);
      else properties.push({ id, type, value: this.#fixedOrMultiple(type) });
    }
  }

  #readSingle(id: Property['id'], type: number, properties: Property[]): void {
    for (let left = this.#integer(); left > 0; left--) {
      const length = this.#integer();
      const cut = this.#position + length > this.bytes.length;
      const value = cut ? this.bytes.subarray(this.#position) : this.#take(length);
      if (left === 1) properties.push({ id, type, value: unterminated(value, type), cut });
      if (cut) throw new Damage(DAMAGED);
    }
  }

  #fixedOrMultiple(type: number): Buffer | Buffer[] {
    const size = fixedBytes(type);
    if (size && !(type & MULTIPLE)) return this.#take(size);
    if (!size && !VARIABLE_TYPES.includes(type & ~MULTIPLE)) throw new Damage(DAMAGED);
    const values = Array.from({ length: this.count() }, () => this.#take(size ?? this.#integer()));
    return size ? Buffer.concat(values) : values.map((value) => unterminated(value, type));
  }

  #name(): PropertyName {
    const set = this.#take(16).toString('hex');
    if (this.#integer() === NAMED_BY_NUMBER) return { set, key: this.#integer() };
    return { set, key: unterminated(this.#take(this.#integer()), TYPE.unicode).toString('utf16le') };
  }

  #integer(): number {
    return this.#take(4).readUInt32LE();
  }

  #take(length: number): Buffer {
    const start = this.#position;
    if (start + length > this.bytes.length) throw new Damage(DAMAGED);
    this.#position += Math.ceil(length / 4) * 4;
    return this.bytes.subarray(start, start + length);
  }
}

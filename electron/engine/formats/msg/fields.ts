import type { MessageField } from '../../../contract/message.ts';
import { isoTime, millisecondsOf, type PropertyName } from '../mapi/item.ts';
import { parseNames } from '../mapi/names.ts';
import { PROPERTY_SET, TYPE } from '../mapi/tags.ts';
import { COMMON_FIELDS, type FieldSource, KINDS } from './field-lists.ts';
import type { Properties } from './properties.ts';
import { describeRecurrence } from './recurrence.ts';
import { NAME_STORAGE, valueName } from './structure.ts';

const PLAIN_MAIL = /^(|ipm|ipm\.note|ipm\.note\.(smime|secure).*|ipm\.microsoft mail\.note)$/;
const MOST_CUSTOM_FIELDS = 500;
/** Beside the fields that people add to a form, this set holds bookkeeping with names such as `urn:...`. */
const BOOKKEEPING = /^Keywords$|[:/]/;
const ONE_OFF = { flags: 22, unicode: 0x8000, strings: 24 } as const;

/** What makes an appointment, contact, task or custom form what it is. Plain mail has no fields. */
export function fieldsOf(messageClass: string, properties: Properties): MessageField[] {
  const lowerClass = messageClass.toLowerCase();
  if (PLAIN_MAIL.test(lowerClass)) return [];

  const nameStreams = properties.storage.storages.get(NAME_STORAGE)?.streams;
  const names = parseNames((id) => nameStreams?.get(valueName(id, TYPE.binary))?.read());
  const ids = new Map(Array.from(names, ([id, name]) => [identity(name), id]));
  const [, kind = messageClass, sources = []] = KINDS.find(([start]) => lowerClass.startsWith(start)) ?? [];

  const fields = new Map([['Type', kind]]);
  for (const source of [...sources, ...COMMON_FIELDS, ...customFields(names)]) {
    const id = typeof source.id === 'number' ? source.id : ids.get(identity(source.id));
    const value = id === undefined ? '' : formatValue(source, id, properties).trim();
    if (value && !fields.has(source.label)) fields.set(source.label, value.replaceAll('\r\n', '\n'));
  }
  return Array.from(fields, ([label, value]) => ({ label, value }));
}

function identity({ set, key }: PropertyName): string {
  return `${set} ${key}`;
}

/** In the order of their names, since their ids differ from one saving to the next. */
function customFields(names: Map<number, PropertyName>): FieldSource[] {
  const sources: FieldSource[] = [];
  for (const [id, { set, key }] of names) {
    const isCustom = set === PROPERTY_SET.publicStrings && typeof key === 'string' && !BOOKKEEPING.test(key);
    if (isCustom) sources.push({ label: key, id });
  }
  return sources.sort((a, b) => (a.label < b.label ? -1 : 1)).slice(0, MOST_CUSTOM_FIELDS);
}

function formatValue({ words, format }: FieldSource, id: number, properties: Properties): string {
  if (format === 'recurrence') return describeRecurrence(properties.bytes(id) ?? Buffer.alloc(0));
  if (format === 'members')
    return properties
      .list(id, TYPE.binary)
      .map((entry) => member(entry, properties))
      .join('\n');

  const time = properties.row(id, TYPE.time);
  if (time) return isoTime(millisecondsOf(time.subarray(8))) ?? '';
  if (properties.row(id, TYPE.boolean)?.readUInt8(8)) return 'Yes';
  const number =
    properties.integer(id) ??
    properties.row(id, TYPE.double)?.readDoubleLE(8) ??
    currency(properties.row(id, TYPE.currency));
  if (number === undefined) return properties.text(id) || properties.texts(id).join(', ');
  if (words) return words[number] ?? '';
  if (format === 'percent') return `${Math.round(number * 100)}%`;
  return number === 0 ? '' : String(number);
}

function currency(row: Buffer | undefined): number | undefined {
  return row && Number(row.readBigInt64LE(8)) / 10_000;
}

/** A one-off entry id (MS-OXCDATA) ends with a name, a kind of address and the address. */
function member(entryId: Buffer, properties: Properties): string {
  if (entryId.length <= ONE_OFF.strings) return '';
  const strings = entryId.subarray(ONE_OFF.strings);
  const isUnicode = entryId.readUInt16LE(ONE_OFF.flags) & ONE_OFF.unicode;
  const [name = '', , address] = (isUnicode ? strings.toString('utf16le') : properties.decodeAnsi(strings)).split('\0');
  return address && address !== name ? `${name} <${address}>` : name;
}

import type { FieldsData, RawProp } from '@kenjiuno/msgreader';
import type { MessageField } from '../../../contract/item.ts';
import { log } from '../../log.ts';
import type { Property, PropertyName } from '../mapi/item.ts';
import { isoTime, textProperty } from '../mapi/item.ts';
import { parseNames } from '../mapi/names.ts';
import { guid, PROPERTY_SET, TYPE } from '../mapi/tags.ts';
import { APPOINTMENT, COMMON_FIELDS, type FieldSource, KINDS } from './field-lists.ts';
import { runMsgReader } from './msgreader.ts';
import type { Properties } from './properties.ts';
import { holdsItsDates } from './recurrence.ts';
import { NAME_STORAGE, valueName } from './structure.ts';
import { dayBeginningAt, placeAppointment } from './times.ts';
import { writeMsg } from './write-msg.ts';

const MOST_CUSTOM_FIELDS = 500;
/** Beside the fields that people add to a form, this set holds bookkeeping with names such as `urn:...`. */
const BOOKKEEPING = /^Keywords$|[:/]/;
const ONE_OFF = { flags: 22, unicode: 0x8000, strings: 24 } as const;
const SIMPLE_TYPES = [TYPE.time, TYPE.boolean, TYPE.integer, TYPE.double, TYPE.currency];
const LONGEST_BINARY = 64 * 1024;
const { appointment, task, publicStrings } = PROPERTY_SET;
const SERIES = { set: appointment, key: 0x8216 };
/** What follows the pattern in the recurrence of an appointment: two versions, then no times and no exceptions. */
const PLAIN_SERIES = Buffer.concat([Buffer.from('0630000009300000', 'hex')], 26);

/** What makes an appointment, contact, task or custom form what it is. msgreader interprets the item. */
export function fieldsOf(messageClass: string, properties: Properties): MessageField[] {
  const [, kind = messageClass, ofKind = []] =
    KINDS.find(([start]) => messageClass.toLowerCase().startsWith(start)) ?? [];
  const nameStreams = properties.storage.storages.get(NAME_STORAGE)?.streams;
  const names = parseNames((id) => nameStreams?.get(valueName(id, TYPE.binary))?.read());
  const sources = [...ofKind, ...COMMON_FIELDS, ...customFields(names)];

  // msgreader gets a file of only what is shown, which is many times quicker than the whole item.
  const keys = new Map(sources.map(({ key, read }) => [key, read ? structure : checked]));
  for (const { dayKey } of sources) if (dayKey) keys.set(dayKey, checked);
  const wanted = [
    ...[...keys.keys()].flatMap((key) => (typeof key === 'number' ? checked(properties, key, key) : [])),
    ...[...names].flatMap(([id, name]) => keys.get(keyOfName(name))?.(properties, id, name) ?? []),
  ];
  const data = interpret(wanted);
  const values = new Map(data.rawProps?.map((raw) => [keyOf(raw), raw]));

  const fields = new Map<string, MessageField>([['Type', { label: 'Type', value: kind }]]);
  for (const source of sources) {
    const { label } = source;
    const value = (source.read ? (source.read(data) ?? '') : formatValue(values.get(source.key), source)).trim();
    if (!value || fields.has(label)) continue;
    const day = source.isDay && dayBeginningAt(formatValue(values.get(source.dayKey ?? ''), source) || value);
    fields.set(label, {
      label,
      value: value.replaceAll('\r\n', '\n'),
      ...(day && { day }),
      ...(source.isDerived && { isDerived: true }),
    });
  }
  if (ofKind === APPOINTMENT) placeAppointment(fields, data);
  return [...fields.values()];
}

function interpret(properties: Property[]): FieldsData {
  const read = (some: Property[]): FieldsData =>
    runMsgReader(writeMsg({ properties: some, recipients: [], attachments: [] }), { includeRawProps: true }).data;
  try {
    return read(properties);
  } catch (error) {
    // A damaged structure, such as a time zone, must not cost the other facts and the attachments.
    log('interpreting an item failed', error);
    return read(properties.filter(({ type }) => type !== TYPE.binary));
  }
}

/** In the order of their names, since their ids differ from one saving to the next. */
function customFields(names: Map<number, PropertyName>): FieldSource[] {
  const labels = [...names.values()].flatMap(({ set, key }) =>
    set === publicStrings && typeof key === 'string' ? key : [],
  );
  const shown = labels
    .filter((label) => !BOOKKEEPING.test(label))
    .sort()
    .slice(0, MOST_CUSTOM_FIELDS);
  return shown.map((label) => ({ label, key: label }));
}

/** A property in a form that msgreader reads well: it knows no lists, and only one code page. */
function checked(properties: Properties, number: number, id: Property['id']): Property[] {
  for (const type of SIMPLE_TYPES) {
    const value = properties.row(number, type)?.subarray(8);
    if (value) return [{ id, type, value: type === TYPE.boolean ? value.subarray(0, 1) : value }];
  }
  const members = properties.list(number, TYPE.binary).map((entry) => member(entry, properties));
  const text = properties.text(number) || properties.texts(number).join(', ') || members.join('\n');
  return text ? [textProperty(id, text)] : [];
}

/** msgreader parses a recurrence or a time zone by its id, whatever its type, so it gets only a binary one. */
function structure(properties: Properties, number: number, id: PropertyName): Property[] {
  const value = properties.bytes(number)?.subarray(0, LONGEST_BINARY);
  const isRecurrence = id.set === task || id.key === SERIES.key;
  if (!value || (isRecurrence && !holdsItsDates(value))) return [];
  if (id.set !== task) return [{ id, type: TYPE.binary, value }];
  // A task's recurrence is the first part of an appointment's, which is the only kind that msgreader parses.
  return [{ id: SERIES, type: TYPE.binary, value: Buffer.concat([value, PLAIN_SERIES]) }];
}

function keyOfName({ set, key }: PropertyName): string | number {
  return set === publicStrings && typeof key === 'string' ? key : `${set} ${key}`;
}

function keyOf({ propertyTag = '', propertySet, propertyLid = '', propertyName }: RawProp): string | number {
  if (propertySet) return `${guid(propertySet)} ${Number.parseInt(propertyLid, 16)}`;
  return propertyName ?? Number.parseInt(propertyTag.slice(0, 4), 16);
}

function formatValue(raw: RawProp | undefined, { words, isPercent }: FieldSource): string {
  const type = Number.parseInt(raw?.propertyTag?.slice(4) ?? '', 16);
  const value: unknown = raw?.value;
  if (type === TYPE.time) return isoTime(Date.parse(String(value))) ?? '';
  if (type === TYPE.boolean) return value ? 'Yes' : '';
  if (type === TYPE.unicode) return String(value);
  const number = numberOf(type, value);
  if (number === undefined) return '';
  if (words) return words[number] ?? '';
  return isPercent ? `${Math.round(number * 100)}%` : number === 0 ? '' : String(number);
}

/** msgreader reads integers as unsigned, and leaves fractions as bytes. */
function numberOf(type: number, value: unknown): number | undefined {
  if (type === TYPE.integer) return Number(value) | 0;
  if (type === TYPE.double) return Buffer.from(value as Uint8Array).readDoubleLE();
  return type === TYPE.currency ? Number(Buffer.from(value as Uint8Array).readBigInt64LE()) / 10_000 : undefined;
}

/** A one-off entry id (MS-OXCDATA) ends with a name, a kind of address and the address. */
function member(entryId: Buffer, properties: Properties): string {
  if (entryId.length <= ONE_OFF.strings) return '';
  const strings = entryId.subarray(ONE_OFF.strings);
  const isUnicode = entryId.readUInt16LE(ONE_OFF.flags) & ONE_OFF.unicode;
  const [name = '', , address] = (isUnicode ? strings.toString('utf16le') : properties.decodeAnsi(strings)).split('\0');
  return address && address !== name ? `${name} <${address}>` : name;
}

import type { RawProp } from '@kenjiuno/msgreader';
import type { MessageField } from '../../../contract/item.ts';
import type { Property } from '../mapi/item.ts';
import { isoTime, textProperty } from '../mapi/item.ts';
import { parseNames } from '../mapi/names.ts';
import { FIRST_NAMED_ID, guid, ID, PROPERTY_SET, TYPE } from '../mapi/tags.ts';
import type { PropertySource } from './field-lists.ts';
import { COMMON_FIELDS, type FieldSource, KINDS } from './field-lists.ts';
import { runMsgReader } from './msgreader.ts';
import type { Properties } from './properties.ts';
import { NAME_STORAGE, valueName } from './structure.ts';
import { writeMsg } from './write-msg.ts';

const MOST_CUSTOM_FIELDS = 500;
/** Beside the fields that people add to a form, this set holds bookkeeping with names such as `urn:...`. */
const BOOKKEEPING = /[:/]/;
const ONE_OFF = { flags: 22, unicode: 0x8000, strings: 24 } as const;
const SIMPLE_TYPES = [TYPE.time, TYPE.boolean, TYPE.integer, TYPE.double, TYPE.currency];
const BODIES: unknown[] = [ID.body, ID.html, ID.compressedRtf, ID.transportHeaders];
const LONGEST_BINARY = 64 * 1024;
const { appointment, task, address, publicStrings } = PROPERTY_SET;
/** What follows the pattern in the recurrence of an appointment: two versions, then no times and no exceptions. */
const PLAIN_SERIES = Buffer.concat([Buffer.from('0630000009300000', 'hex')], 26);

/** What makes an appointment, contact, task or custom form what it is. msgreader interprets the item. */
export function fieldsOf(messageClass: string, properties: Properties): MessageField[] {
  const file = writeMsg({ properties: checkedProperties(properties), recipients: [], attachments: [] });
  const { data } = runMsgReader(file, { includeRawProps: true });
  const values = new Map(data.rawProps?.map((raw) => [keyOf(raw), raw]));
  const [, kind = messageClass, sources = []] =
    KINDS.find(([start]) => messageClass.toLowerCase().startsWith(start)) ?? [];
  // In the order of their names, since their ids differ from one saving to the next.
  const names = data.rawProps?.flatMap(({ propertyName: name }) => (name && name !== 'Keywords' ? name : [])) ?? [];
  const custom = names
    .sort()
    .slice(0, MOST_CUSTOM_FIELDS)
    .map((label): FieldSource => ({ label, key: label }));

  const fields = new Map<string, MessageField>([['Type', { label: 'Type', value: kind }]]);
  for (const source of [...sources, ...COMMON_FIELDS, ...custom]) {
    const { label } = source;
    const value = ('read' in source ? (source.read(data) ?? '') : formatValue(values.get(source.key), source)).trim();
    if (value && !fields.has(label))
      fields.set(label, {
        label,
        value: value.replaceAll('\r\n', '\n'),
        ...('isDerived' in source && { isDerived: true }),
      });
  }
  return [...fields.values()];
}

/** The item's own properties in forms that msgreader reads well: it knows no lists, and only one code page. */
function checkedProperties(properties: Properties): Property[] {
  const nameStreams = properties.storage.storages.get(NAME_STORAGE)?.streams;
  const names = parseNames((id) => nameStreams?.get(valueName(id, TYPE.binary))?.read());
  return properties.ids().flatMap((number): Property | Property[] => {
    const id = number < FIRST_NAMED_ID ? number : names.get(number);
    const { set, key } = typeof id === 'object' ? id : { set: '', key: id };
    if (!id || BODIES.includes(id) || (typeof key === 'string' && (set !== publicStrings || BOOKKEEPING.test(key))))
      return [];

    for (const type of SIMPLE_TYPES) {
      const value = properties.row(number, type)?.subarray(8);
      if (value) return { id, type, value: type === TYPE.boolean ? value.subarray(0, 1) : value };
    }
    const value = set === appointment || set === task ? properties.bytes(number) : undefined;
    if (value && value.length <= LONGEST_BINARY) {
      if (set === appointment) return { id, type: TYPE.binary, value };
      // A task's recurrence is the first part of an appointment's, which is the only kind that msgreader parses.
      const series = {
        id: { set: appointment, key: 0x8216 },
        type: TYPE.binary,
        value: Buffer.concat([value, PLAIN_SERIES]),
      };
      return key === 0x8116 ? series : [];
    }
    const members = set === address && key === 0x8054 ? properties.list(number, TYPE.binary) : [];
    const text =
      properties.text(number) ||
      properties.texts(number).join(', ') ||
      members.map((entry) => member(entry, properties)).join('\n');
    return text ? textProperty(id, text) : [];
  });
}

function keyOf({ propertyTag = '', propertySet, propertyLid = '', propertyName }: RawProp): string | number {
  if (propertySet) return `${guid(propertySet)} ${Number.parseInt(propertyLid, 16)}`;
  return propertyName ?? Number.parseInt(propertyTag.slice(0, 4), 16);
}

function formatValue(raw: RawProp | undefined, { words, isPercent }: PropertySource): string {
  const type = Number.parseInt(raw?.propertyTag?.slice(4) ?? '', 16);
  const value: unknown = raw?.value;
  if (type === TYPE.time) return isoTime(Date.parse(String(value))) ?? '';
  if (type === TYPE.boolean) return value ? 'Yes' : '';
  if (type === TYPE.unicode) return String(value);
  // msgreader leaves fractions as bytes, and reads integers as unsigned.
  const bytes = value instanceof Uint8Array ? Buffer.from(value) : undefined;
  const number =
    type === TYPE.double
      ? bytes?.readDoubleLE()
      : type === TYPE.currency
        ? Number(bytes?.readBigInt64LE()) / 10_000
        : type === TYPE.integer
          ? Number(value) | 0
          : undefined;
  if (number === undefined) return '';
  if (words) return words[number] ?? '';
  return isPercent ? `${Math.round(number * 100)}%` : number === 0 ? '' : String(number);
}

/** A one-off entry id (MS-OXCDATA) ends with a name, a kind of address and the address. */
function member(entryId: Buffer, properties: Properties): string {
  if (entryId.length <= ONE_OFF.strings) return '';
  const strings = entryId.subarray(ONE_OFF.strings);
  const isUnicode = entryId.readUInt16LE(ONE_OFF.flags) & ONE_OFF.unicode;
  const [name = '', , address] = (isUnicode ? strings.toString('utf16le') : properties.decodeAnsi(strings)).split('\0');
  return address && address !== name ? `${name} <${address}>` : name;
}

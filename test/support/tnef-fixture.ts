import { writeCompoundFile } from '../../electron/engine/formats/compound-file/write-compound-file.ts';
import type { MapiAttachment, MapiItem, Property } from '../../electron/engine/formats/mapi/item.ts';
import { characterBytes, fixedBytes, guid, ID, MULTIPLE, TYPE } from '../../electron/engine/formats/mapi/tags.ts';
import { buildItem, type MsgSpec, words32 } from './msg-fixture.ts';

/** Each attribute's level, and its type and id as MS-OXTNEF lists them. */
const ATTRIBUTES = {
  version: [1, 0x00089006],
  codePage: [1, 0x00069007],
  messageClass: [1, 0x00078008],
  from: [1, 0x00008000],
  subject: [1, 0x00018004],
  sent: [1, 0x00038005],
  body: [1, 0x0002800c],
  recipients: [1, 0x00069004],
  messageProperties: [1, 0x00069003],
  attachmentStart: [2, 0x00069002],
  attachmentTitle: [2, 0x00018010],
  attachmentData: [2, 0x0006800f],
  attachmentProperties: [2, 0x00069005],
} as const;

const MESSAGE_INTERFACE = Buffer.from(guid('00020307-0000-0000-c000-000000000046'), 'hex');
const STORAGE_INTERFACE = Buffer.from(guid('0000000b-0000-0000-c000-000000000046'), 'hex');

/** A winmail.dat that keeps everything in MAPI properties, as Exchange writes it. */
export function buildTnef(spec: MsgSpec = {}): Buffer {
  return tnefOf(buildItem(spec));
}

/** A winmail.dat of just these attributes. */
export function tnefStream(...attributes: Buffer[]): Buffer {
  return Buffer.concat([words32(0x223e9f78), Buffer.of(1, 0), attribute('version', words32(0x10000)), ...attributes]);
}

export function attribute(name: keyof typeof ATTRIBUTES, content: Buffer | string = Buffer.alloc(14)): Buffer {
  const [level, id] = ATTRIBUTES[name];
  const data = Buffer.from(content);
  const checksum = words32(data.reduce((sum, byte) => sum + byte, 0)).subarray(0, 2);
  return Buffer.concat([Buffer.of(level), words32(id, data.length), data, checksum]);
}

export function propertyList(properties: Property[]): Buffer {
  return Buffer.concat([words32(properties.length), ...properties.flatMap(encodeProperty)]);
}

function tnefOf({ properties, recipients, attachments }: MapiItem): Buffer {
  return tnefStream(
    attribute('recipients', Buffer.concat([words32(recipients.length), ...recipients.map(propertyList)])),
    attribute('messageProperties', propertyList(properties)),
    Buffer.concat(
      attachments.flatMap((attachment) => [
        attribute('attachmentStart'),
        attribute('attachmentProperties', propertyList([...attachment.properties, ...objectOf(attachment)])),
      ]),
    ),
  );
}

function objectOf({ item, oleObject }: MapiAttachment): Property[] {
  const pieces = item
    ? [MESSAGE_INTERFACE, tnefOf(item)]
    : oleObject && [STORAGE_INTERFACE, writeCompoundFile(oleObject)];
  return pieces ? [{ id: ID.attachData, type: TYPE.object, value: Buffer.concat(pieces) }] : [];
}

function encodeProperty({ id, type, value }: Property): Buffer[] {
  const head = [words32((typeof id === 'number' ? id : 0x8000) * 0x10000 + type)];
  if (typeof id !== 'number') {
    const key =
      typeof id.key === 'number' ? [words32(0, id.key)] : [words32(1), counted(Buffer.from(id.key, 'utf16le'), 2)];
    head.push(Buffer.from(id.set, 'hex'), ...key);
  }
  const values = [value].flat();
  const size = fixedBytes(type);
  if (!size) return [...head, words32(values.length), ...values.map((each) => counted(each, characterBytes(type)))];

  const packed = Buffer.concat(values);
  if (!(type & MULTIPLE)) return [...head, padded(packed)];
  const length = packed.length / size;
  const elements = Array.from({ length }, (_, index) => padded(packed.subarray(index * size, (index + 1) * size)));
  return [...head, words32(length), ...elements];
}

function counted(bytes: Buffer, terminatorBytes: number): Buffer {
  const length = bytes.length + terminatorBytes;
  return Buffer.concat([words32(length), padded(Buffer.concat([bytes], length))]);
}

function padded(bytes: Buffer): Buffer {
  return Buffer.concat([bytes, Buffer.alloc(-bytes.length & 3)]);
}

import {
  integerProperty,
  type MapiAttachment,
  type MapiItem,
  type Property,
  textProperty,
  timeProperty,
} from '../../electron/engine/formats/mapi/item.ts';
import { ATTACH_METHOD, ID, TYPE } from '../../electron/engine/formats/mapi/tags.ts';
import { writeMsg } from '../../electron/engine/formats/msg/write-msg.ts';

/** `Accounts <accounts@example.com>`, a bare address, or the two halves. */
type PersonSpec = string | { name: string; address: string };

export interface AttachmentSpec {
  name?: string;
  bytes?: Buffer | string;
  message?: MsgSpec;
  oleObject?: MapiAttachment['oleObject'];
  mediaType?: string;
  contentId?: string;
  /** These replace any of the same id. */
  properties?: Property[];
}

export interface MsgSpec {
  messageClass?: string;
  subject?: string;
  from?: PersonSpec;
  to?: PersonSpec | PersonSpec[];
  cc?: PersonSpec | PersonSpec[];
  bcc?: PersonSpec | PersonSpec[];
  date?: string | Date;
  messageId?: string;
  text?: string;
  html?: string;
  attachments?: AttachmentSpec[];
  /** These replace any of the same id. */
  properties?: Property[];
  recipients?: Property[][];
}

/** An Outlook .msg file. The same description always gives the same bytes. */
export function buildMsg(spec: MsgSpec = {}): Buffer {
  return writeMsg(buildItem(spec));
}

export function buildItem(spec: MsgSpec): MapiItem {
  const from = spec.from ? person(spec.from) : undefined;
  const properties = texts([
    [ID.messageClass, spec.messageClass ?? 'IPM.Note'],
    [ID.subject, spec.subject],
    [ID.senderName, from?.name],
    [ID.senderAddress, from?.address],
    [ID.messageId, spec.messageId],
    [ID.body, spec.text],
  ]);
  if (spec.date) properties.push(timeProperty(ID.submitTime, new Date(spec.date).getTime()));
  if (spec.html) properties.push(binaryProperty(ID.html, spec.html), integerProperty(ID.internetCodePage, 65001));

  const recipients = [spec.to, spec.cc, spec.bcc].flatMap((people, index) =>
    [people ?? []]
      .flat()
      .map(person)
      .map(({ name, address }) => [
        integerProperty(ID.recipientType, index + 1),
        textProperty(ID.displayName, name),
        textProperty(ID.address, address),
      ]),
  );
  return {
    properties: replacing(properties, spec.properties),
    recipients: [...recipients, ...(spec.recipients ?? [])],
    attachments: (spec.attachments ?? []).map(buildAttachment),
  };
}

export function binaryProperty(id: Property['id'], bytes: Buffer | string): Property {
  return { id, type: TYPE.binary, value: Buffer.from(bytes) };
}

/** Little-endian numbers of four bytes each. */
export function words32(...numbers: number[]): Buffer {
  return Buffer.from(Uint32Array.from(numbers).buffer);
}

export function words16(...numbers: number[]): Buffer {
  return Buffer.from(Uint16Array.from(numbers).buffer);
}

function buildAttachment(spec: AttachmentSpec): MapiAttachment {
  const method = spec.message ? 'message' : spec.oleObject ? 'ole' : 'byValue';
  const properties = texts([
    [spec.message ? ID.displayName : ID.attachLongName, spec.name],
    [ID.attachMediaType, spec.mediaType],
    [ID.attachContentId, spec.contentId],
  ]);
  properties.push(integerProperty(ID.attachMethod, ATTACH_METHOD[method]));
  if (spec.bytes !== undefined) properties.push(binaryProperty(ID.attachData, spec.bytes));
  return {
    properties: replacing(properties, spec.properties),
    item: spec.message && buildItem(spec.message),
    oleObject: spec.oleObject,
  };
}

function replacing(properties: Property[], replacements: Property[] = []): Property[] {
  return [...properties.filter(({ id }) => !replacements.some((other) => other.id === id)), ...replacements];
}

function texts(pairs: [number, string | undefined][]): Property[] {
  return pairs.flatMap(([id, text]) => (text === undefined ? [] : [textProperty(id, text)]));
}

function person(spec: PersonSpec): { name: string; address: string } {
  if (typeof spec !== 'string') return spec;
  const [, name = '', address = spec] = /^(.*?)\s*<(.*)>$/.exec(spec) ?? [];
  return { name, address };
}

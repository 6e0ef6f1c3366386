// Attributes from before MAPI, each of which stands for a property or two.
import { type Property, timeProperty, unterminated } from '../mapi/item.ts';
import { ID, TYPE } from '../mapi/tags.ts';
import { ATTRIBUTE, type Attribute } from './attributes.ts';

const TEXTS: Record<number, number> = { [ATTRIBUTE.subject]: ID.subject, [ATTRIBUTE.body]: ID.body };
const TIMES: Record<number, number> = {
  [ATTRIBUTE.sent]: ID.submitTime,
  [ATTRIBUTE.received]: ID.deliveryTime,
  [ATTRIBUTE.startDate]: ID.startDate,
  [ATTRIBUTE.endDate]: ID.endDate,
};
const CLASSES = new Map([
  ['IPM.Microsoft Mail.Note', 'IPM.Note'],
  ['IPM.Microsoft Mail.Read Receipt', 'Report.IPM.Note.IPNRN'],
  ['IPM.Microsoft Mail.Non-Delivery', 'Report.IPM.Note.NDR'],
  ['IPM.Microsoft Schedule.MtgReq', 'IPM.Schedule.Meeting.Request'],
  ['IPM.Microsoft Schedule.MtgCncl', 'IPM.Schedule.Meeting.Canceled'],
  ['IPM.Microsoft Schedule.MtgRespP', 'IPM.Schedule.Meeting.Resp.Pos'],
  ['IPM.Microsoft Schedule.MtgRespN', 'IPM.Schedule.Meeting.Resp.Neg'],
  ['IPM.Microsoft Schedule.MtgRespA', 'IPM.Schedule.Meeting.Resp.Tent'],
]);

export function legacyProperties({ id, data }: Attribute): Property[] {
  const text = TEXTS[id];
  const time = TIMES[id];
  if (text) return [ansiProperty(text, data)];
  if (time) return data.length < 12 ? [] : timeOf(time, data);
  if (id === ATTRIBUTE.from) return data.length < 8 ? [] : senderOf(data);
  if (id !== ATTRIBUTE.messageClass) return [];
  const messageClass = unterminated(data, TYPE.ansi).toString('latin1');
  return [ansiProperty(ID.messageClass, Buffer.from(CLASSES.get(messageClass) ?? messageClass, 'latin1'))];
}

export function ansiProperty(id: number, bytes: Buffer): Property {
  return { id, type: TYPE.ansi, value: unterminated(bytes, TYPE.ansi) };
}

/** The sender's clock time, with no zone. It is taken as UTC, and counts only where no MAPI property gives the time. */
function timeOf(id: number, data: Buffer): Property[] {
  const [year = 0, month = 0, ...rest] = [0, 2, 4, 6, 8, 10].map((offset) => data.readUInt16LE(offset));
  return year > 1601 && year < 4500 ? [timeProperty(id, Date.UTC(year, month - 1, ...rest))] : [];
}

/** Two numbers, the lengths of a name and of `TYPE:address`, and then those. */
function senderOf(data: Buffer): Property[] {
  const nameEnd = 8 + data.readUInt16LE(4);
  const address = data.subarray(nameEnd, nameEnd + data.readUInt16LE(6));
  return [
    ansiProperty(ID.senderName, data.subarray(8, nameEnd)),
    ansiProperty(ID.senderAddress, address.subarray(address.indexOf(':') + 1)),
  ];
}

import { LIMITS } from '../../limits.ts';
import type { MessageReader } from '../format.ts';
import { causeOf, readWhole, ValueAllowance } from '../mapi/damage.ts';
import { integerProperty, type MapiAttachment, type MapiItem, objectAttachment, type Property } from '../mapi/item.ts';
import { ATTACH_METHOD, ID, TYPE } from '../mapi/tags.ts';
import { unpackItem } from '../msg/unpack-item.ts';
import { msgStorage } from '../msg/write-msg.ts';
import { ATTRIBUTE, type Attribute, attributesOf, isTnef } from './attributes.ts';
import { ansiProperty, legacyProperties } from './legacy-attributes.ts';
import { PropertyListReader } from './property-list.ts';

/** TNEF is the same Outlook item as a .msg in another wrapping, so once unwrapped it is read as one. */
export const readTnef: MessageReader = async (content, sink) => {
  const bytes = await readWhole(content);
  if (!isTnef(bytes)) throw new Error('it does not begin as TNEF does');
  const { item, fault } = parseTnef(bytes);
  if (fault) sink.incomplete(`Part of this message could not be read: ${fault}.`);
  await unpackItem(msgStorage(item), sink);
};

const INTERFACE_ID_BYTES = 16;
/** What one attachment or recipient counts for against the allowance of values. */
const CHILD_WEIGHT = 5;

interface ParsedTnef {
  item: MapiItem;
  /** The first thing found wrong, as a clause in plain words. */
  fault: string | null;
}

/** Where both say something, the MAPI property is the fuller: the long name, the exact time, the real content. */
interface Sources {
  legacy: Property[];
  mapi: Property[];
}

function parseTnef(bytes: Buffer, allowance = new ValueAllowance(), depth = 0): ParsedTnef {
  const message: Sources = { legacy: [], mapi: [] };
  const attachments: Sources[] = [];
  const recipients: Property[][] = [];
  const codePage: Property[] = [];
  let fault: string | null = null;
  const onFault = (cause: string): void => {
    fault ??= cause;
  };

  function startAttachment(): Sources {
    allowance.spend(CHILD_WEIGHT);
    const attachment = { legacy: [], mapi: [] };
    attachments.push(attachment);
    return attachment;
  }

  function take(attribute: Attribute): void {
    allowance.spend(1);
    const { id, data, cut } = attribute;
    const list = new PropertyListReader(data, allowance);
    const attachment = (): Sources => attachments.at(-1) ?? startAttachment();
    if (id === ATTRIBUTE.attachmentStart) startAttachment();
    else if (id === ATTRIBUTE.attachmentTitle) attachment().legacy.push(ansiProperty(ID.attachShortName, data));
    else if (id === ATTRIBUTE.attachmentData) {
      attachment().legacy.push({ id: ID.attachData, type: TYPE.binary, value: data, cut });
    } else if (id === ATTRIBUTE.attachmentProperties) list.readInto(attachment().mapi);
    else if (id === ATTRIBUTE.messageProperties) list.readInto(message.mapi);
    else if (id === ATTRIBUTE.recipients) {
      for (let left = list.count(); left > 0; left--) {
        const recipient: Property[] = [];
        list.readInto(recipient);
        allowance.spend(CHILD_WEIGHT);
        recipients.push(recipient);
      }
    } else if (id === ATTRIBUTE.codePage) {
      if (data.readUInt32LE() > 0) codePage.push(integerProperty(ID.codePage, data.readUInt32LE()));
    } else message.legacy.push(...legacyProperties(attribute));
  }

  for (const attribute of attributesOf(bytes, onFault)) {
    try {
      take(attribute);
    } catch (error) {
      onFault(causeOf(error));
      if (allowance.isSpent) break;
    }
  }

  const item = {
    properties: [...merged(message), ...codePage],
    recipients,
    attachments: attachments.map((attachment) => attachmentOf(attachment, allowance, depth)),
  };
  return { item, fault };
}

function merged({ legacy, mapi }: Sources): Property[] {
  const given = new Set(legacy.map(({ id }) => id));
  const addsNothing = ({ id, type, value }: Property): boolean =>
    type === TYPE.object || (value.length === 0 && given.has(id));
  return [...legacy, ...mapi.filter((property) => !addsNothing(property))];
}

/** An attached message that is damaged or too deep stays TNEF, so that it is that item which ends up partial. */
function attachmentOf(sources: Sources, allowance: ValueAllowance, depth: number): MapiAttachment {
  const properties = merged(sources);
  const object = sources.mapi.find(({ id, type }) => id === ID.attachData && type === TYPE.object);
  if (!object || Array.isArray(object.value) || object.value.length <= INTERFACE_ID_BYTES) return { properties };

  const bytes = object.value.subarray(INTERFACE_ID_BYTES);
  const inner = isTnef(bytes) && depth <= LIMITS.nesting && !object.cut ? parseTnef(bytes, allowance, depth + 1) : null;
  if (!inner || inner.fault) return objectAttachment(properties, bytes, object.cut);
  return { properties: [...properties, integerProperty(ID.attachMethod, ATTACH_METHOD.message)], item: inner.item };
}

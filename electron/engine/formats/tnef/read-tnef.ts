import type { MessageReader } from '../format.ts';
import { readWhole } from '../mapi/read-whole.ts';
import { unpackItem } from '../msg/unpack-item.ts';
import { msgStorage } from '../msg/write-msg.ts';
import { isTnef } from './attributes.ts';
import { parseTnef } from './parse-tnef.ts';

/** TNEF is the same Outlook item as a .msg in another wrapping, so once unwrapped it is read as one. */
export const readTnef: MessageReader = async (content, sink) => {
  const bytes = await readWhole(content);
  if (!isTnef(bytes)) throw new Error('it does not begin as TNEF does');
  const { item, fault } = parseTnef(bytes);
  if (fault) sink.incomplete(`Part of this message could not be read: ${fault}.`);
  await unpackItem(msgStorage(item), sink);
};

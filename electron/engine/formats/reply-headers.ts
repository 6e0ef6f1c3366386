import type { Message } from '../../contract/item.ts';
import { ID } from './mapi/tags.ts';
import { firstValue, type HeaderFields } from './mime/header-fields.ts';
import type { Properties } from './msg/properties.ts';

type ReplyFacts = Pick<Message, 'repliesTo' | 'conversationId'>;

const MESSAGE_ID = /<[^<>\s]{3,500}>/g;
const BARE_ID = /^[^<>\s@]{1,250}@[^<>\s@]{1,250}$/;
/** Where a conversation index has the GUID that all messages of the conversation share (MS-OXOMSG). */
const INDEX_GUID = [6, 22] as const;

export function replyFactsOf(fields: HeaderFields): ReplyFacts {
  const index = Buffer.from(firstValue(fields, 'thread-index'), 'base64');
  return replyFacts(firstValue(fields, 'references'), firstValue(fields, 'in-reply-to'), index);
}

/** The transport headers fill the gaps. */
export function replyFactsOfItem(properties: Properties): ReplyFacts {
  const headers = properties.text(ID.transportHeaders);
  const header = (name: string): string =>
    new RegExp(`^${name}:(.*(?:\\r?\\n[ \\t].*){0,500})`, 'im').exec(headers)?.[1] ?? '';
  return replyFacts(
    properties.line(ID.references) || header('references'),
    properties.line(ID.inReplyTo) || header('in-reply-to'),
    properties.bytes(ID.conversationIndex) ?? Buffer.from(header('thread-index'), 'base64'),
  );
}

/** Each is left out where the message does not say. */
function replyFacts(references: string, inReplyTo: string, conversationIndex: Buffer): ReplyFacts {
  const repliesTo = [...new Set([...idsIn(references), ...idsIn(inReplyTo).slice(0, 1)])];
  const guid = conversationIndex.toString('hex', ...INDEX_GUID);
  return {
    ...(repliesTo.length > 0 && { repliesTo }),
    ...(guid.length === 32 && /[^0]/.test(guid) && { conversationId: guid }),
  };
}

function idsIn(header: string): string[] {
  return header.match(MESSAGE_ID) ?? header.trim().match(BARE_ID) ?? [];
}

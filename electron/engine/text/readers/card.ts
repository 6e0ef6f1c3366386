import { decodeText, unescapeHex } from '../../formats/text/charsets.ts';
import type { TextSink } from '../text-sink.ts';

const QUOTED_PROPERTY = /^([^:\r\n]{0,300}QUOTED-PRINTABLE[^:\r\n]{0,300}):((?:.*=\r?\n)*.*)/gim;
const EMBEDDED_FILE = /^[\w.-]+(;[^:\r\n]{0,300}(BASE64|ENCODING=B)|[^:\r\n]{0,300}:data:).*/gim;
/** An hour would be wrong for most who read it. */
const TIME = /^[\d-]{10}T[\d:.]+Z?$/;

export function isCard(text: string): boolean {
  return /^\s*BEGIN:V(CARD|CALENDAR)/i.test(text);
}

/** What the cards say is the text that lists show. Search also finds the rest of the file. */
export async function writeCards(file: string, sink: TextSink): Promise<void> {
  const cards = (await import('../../formats/cards/read-cards.ts')).readCards(file);
  if (cards.length === 0) return sink.write(textOfCard(file));
  for (const line of textOfCard(file).split('\n')) sink.addSpelling(line);
  for (const { title, fields, text } of cards) {
    const facts = fields.flatMap(({ value, day }) => day ?? (TIME.test(value) ? [] : value));
    sink.write(`${[title, ...facts, text].filter(Boolean).join(' · ')}\n`);
  }
}

/** A vCard or a calendar with its words whole: lines joined, escapes undone, and no photographs. */
function textOfCard(card: string): string {
  return card
    .replace(QUOTED_PROPERTY, (_, name: string, value: string) => `${name}:${unquoted(value, name)}`)
    .replace(/\r?\n[ \t]/g, '')
    .replace(EMBEDDED_FILE, '')
    .replace(/\\([n,;\\])/gi, (_, escaped: string) => (/n/i.test(escaped) ? '\n' : escaped));
}

function unquoted(value: string, parameters: string): string {
  const charset = /CHARSET="?([\w-]+)/i.exec(parameters)?.[1];
  // The second byte of a character may stand unescaped, but what is beyond ASCII has been decoded already.
  return value
    .replace(/=\r?\n/g, '')
    .replace(/\p{ASCII}+/gu, (run) => decodeText(Buffer.from(unescapeHex(run, '='), 'latin1'), charset));
}

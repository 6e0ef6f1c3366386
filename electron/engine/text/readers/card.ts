import { decodeText, unescapeHex } from '../../formats/text/charsets.ts';

const QUOTED_PROPERTY = /^([^:\r\n]{0,300}QUOTED-PRINTABLE[^:\r\n]{0,300}):((?:.*=\r?\n)*.*)/gim;
const EMBEDDED_FILE = /^[\w.-]+(;[^:\r\n]{0,300}(BASE64|ENCODING=B)|[^:\r\n]{0,300}:data:).*/gim;

export function isCard(text: string): boolean {
  return /^\s*BEGIN:V(CARD|CALENDAR)/i.test(text);
}

/** A vCard or a calendar with its words whole: lines joined, escapes undone, and no photographs. */
export function textOfCard(card: string): string {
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

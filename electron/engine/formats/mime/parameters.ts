import { decodeText, unescapeHex } from '../text/charsets.ts';
import { decodeRawHeader, decodeWords, trimBlanks } from './header-fields.ts';

/** A header such as `text/plain; charset=utf-8`. Parameters are unquoted, but still bytes. */
export interface StructuredValue {
  value: string;
  parameters: Map<string, string>;
}

const PARAMETER_NAME = /(?:^|[;\s"])([\w*.-]{1,80})[ \t]{0,20}=[ \t]{0,20}/g;
/** A quote closes a value only where the value can end, so stray quotes inside a name survive. */
const CLOSING_QUOTE = /\\[\\"](?!$)|"(?=[ \t]{0,20}(?:$|[;(,]|[\w*-]{1,40}=))/g;
const BARE_VALUE_END = /;|\s(?:(?:file)?name|charset|boundary|format|type|size)=/gi;

export function parseStructured(header: string): StructuredValue {
  const parameters = new Map<string, string>();
  for (let name = search(PARAMETER_NAME, header, 0); name; ) {
    const { text, end } = valueAt(header, name.index + name[0].length);
    const key = (name[1] ?? '').toLowerCase();
    if (!parameters.has(key)) parameters.set(key, text);
    name = search(PARAMETER_NAME, header, end);
  }
  return { value: (/^"?([^\s;(",]*)/.exec(header)?.[1] ?? '').toLowerCase(), parameters };
}

/** A parameter as text, whether in RFC 2231 sections, RFC 2047 words or raw bytes in the message's `charset`. */
export function textParameter({ parameters }: StructuredValue, name: string, charset: string | undefined): string {
  const extended = joinSections(parameters, name);
  if (!extended?.bytes) return decodeWords(decodeRawHeader(parameters.get(name) ?? '', charset));
  if (!extended.charset) return decodeWords(decodeRawHeader(extended.bytes, charset));
  return decodeText(Buffer.from(extended.bytes, 'latin1'), extended.charset);
}

export function rawParameter({ parameters }: StructuredValue, name: string): string | undefined {
  return parameters.get(name) ?? joinSections(parameters, name)?.bytes;
}

function joinSections(parameters: Map<string, string>, name: string): { bytes: string; charset: string } | null {
  const sections = [...parameters]
    .filter(([key]) => key.startsWith(`${name}*`))
    .map(([key, text]) => ({
      text,
      order: Number.parseInt(key.slice(name.length + 1), 10) || 0,
      escaped: key.endsWith('*'),
    }))
    .sort((left, right) => left.order - right.order);
  const [first] = sections;
  if (!first) return null;
  const prefix = first.escaped ? /^([\w.:-]*)'[\w-]*'/.exec(first.text) : null;
  first.text = first.text.slice(prefix?.[0].length);
  const bytes = sections.map(({ text, escaped }) => (escaped ? unescapeHex(text, '%') : text)).join('');
  return { bytes, charset: prefix?.[1] ?? '' };
}

function valueAt(header: string, start: number): { text: string; end: number } {
  if (header[start] !== '"') {
    const end = search(BARE_VALUE_END, header, start)?.index ?? header.length;
    return { text: trimBlanks(header.slice(start, end)), end };
  }
  let quote = search(CLOSING_QUOTE, header, start + 1);
  while (quote && quote[0] !== '"') quote = search(CLOSING_QUOTE, header, quote.index + 2);
  const end = quote?.index ?? header.length;
  // Other backslashes stay: they are Windows paths, or halves of Shift JIS characters.
  return { text: header.slice(start + 1, end).replace(/\\([\\"])/g, '$1'), end };
}

function search(pattern: RegExp, text: string, position: number): RegExpExecArray | null {
  pattern.lastIndex = position;
  return pattern.exec(text);
}

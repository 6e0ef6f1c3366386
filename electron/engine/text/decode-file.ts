import { isAscii, isUtf8 } from 'node:buffer';
import { utf16Form } from '../bytes/unicode.ts';
import { decodeText } from '../formats/text/charsets.ts';

const DECLARATION_BYTES = 4096;
const DECLARATION = /<(?:meta\s[^>]*?charset|\?xml\s[^>]*?encoding)\s*=\s*["']?([\w:-]+)/i;

/** Decodes a text file, or its beginning, by its byte-order mark, its own declaration, or else its bytes. */
export function decodeTextFile(bytes: Buffer): string {
  // Programs that convert a file often leave its declaration as it was.
  if (!isAscii(bytes) && isUtf8(bytes) && !utf16Form(bytes)) return decodeText(bytes, 'utf-8');
  const declared = DECLARATION.exec(bytes.toString('latin1', 0, DECLARATION_BYTES))?.[1];
  return decodeText(bytes, declared && !/^(utf-?(16|32)|unicode)/i.test(declared) ? declared : undefined);
}

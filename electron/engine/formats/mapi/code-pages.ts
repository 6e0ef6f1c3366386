import { isAscii, isUtf8 } from 'node:buffer';
import { decodeText } from '../text/charsets.ts';
import { ID } from './tags.ts';

export const UTF_8 = 65001;
const WESTERN = 1252;

/** The ANSI code page of each locale that is not Western: by whole id where the script varies, else by language. */
const BY_LOCALE = invert({
  874: [0x1e],
  932: [0x11],
  936: [0x04],
  949: [0x12],
  950: [0x0404, 0x0c04, 0x1404, 0x7c04],
  1250: [0x05, 0x0e, 0x15, 0x18, 0x1a, 0x1b, 0x1c, 0x24, 0x42],
  1251: [0x02, 0x19, 0x22, 0x23, 0x28, 0x2f, 0x3f, 0x40, 0x44, 0x50, 0x6d, 0x85].concat(
    [0x0c1a, 0x1c1a, 0x201a, 0x281a, 0x301a, 0x082c, 0x0843], // Serbian, Bosnian, Azeri and Uzbek in Cyrillic
  ),
  1253: [0x08],
  1254: [0x1f, 0x2c, 0x43],
  1255: [0x0d],
  1256: [0x01, 0x20, 0x29, 0x80, 0x8c],
  1257: [0x25, 0x26, 0x27],
  1258: [0x2a],
});

/** The ANSI code page of a Windows that reads mail sent in each of these. */
const BY_INTERNET_CODE_PAGE = invert({
  932: [50220, 50221, 50222, 51932, 20932],
  936: [52936, 51936, 54936, 50227],
  949: [50225, 51949],
  1250: [28592, 852],
  1251: [28595, 20866, 21866, 866],
  1252: [20127, 28591, 28605],
  1253: [28597],
  1254: [28599],
  1255: [28598, 38598],
  1256: [28596, 708],
  1257: [28594, 28603],
});

/** The code page of an item's 8-bit strings. The internet code page comes last: it is that of the mail as sent. */
export function ansiCodePage(integerOf: (id: number) => number | undefined): number | undefined {
  const [codePage, locale, internetCodePage] = [ID.codePage, ID.locale, ID.internetCodePage].map(integerOf);
  if (isByteCodePage(codePage)) return codePage === 20127 || codePage === 28591 ? WESTERN : codePage;
  const language = (locale ?? 0) & 0x3ff;
  if (locale && language) return BY_LOCALE.get(locale & 0xffff) ?? BY_LOCALE.get(language) ?? WESTERN;
  if (!isByteCodePage(internetCodePage) || internetCodePage === UTF_8) return undefined;
  return BY_INTERNET_CODE_PAGE.get(internetCodePage) ?? internetCodePage;
}

/** Converters write UTF-8 whatever they declare, and other text is hardly ever valid UTF-8 by chance. */
export function decodeAnsi(bytes: Buffer, codePage: number | string | undefined, internetCodePage?: number): string {
  if (isLatinUtf16(bytes)) return bytes.toString('utf16le');
  if (isAscii(bytes) && !bytes.includes(0x1b)) return bytes.toString('latin1');
  return internetCodePage === UTF_8 && isUtf8(bytes) ? bytes.toString() : decodeText(bytes, codePage);
}

/** Some converters put UTF-16 into an 8-bit property, where it would seem to end after one letter. */
function isLatinUtf16(bytes: Buffer): boolean {
  return bytes[1] === 0 && bytes[3] === 0 && Boolean(bytes[0] && bytes[2]);
}

function isByteCodePage(codePage: number | undefined): codePage is number {
  return codePage !== undefined && codePage > 3 && codePage <= UTF_8 && codePage !== 1200 && codePage !== 1201;
}

function invert(table: Record<number, number[]>): Map<number, number> {
  return new Map(Object.entries(table).flatMap(([codePage, keys]) => keys.map((key) => [key, Number(codePage)])));
}

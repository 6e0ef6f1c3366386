import { isAscii, isUtf8 } from 'node:buffer';
import { byteOrderMark } from '../bytes/unicode.ts';
import { decodeText, evidentCharset, isLegacyCharset } from '../formats/text/charsets.ts';
import { guessCodePages, sampleOf } from '../formats/text/guess-code-page.ts';

const DECLARATION_BYTES = 4096;
const MARKUP_DECLARATION = /<(?:meta\s[^>]*?charset|\?xml\s[^>]*?encoding)\s*=\s*["']?([\w:-]+)/i;
const CARD_DECLARATION = /^[\w.-]+;(?:[^:\r\n]{0,200};)?charset="?([\w-]+)/im;
const CARD_OPENING = /^\s*BEGIN:V(CARD|CALENDAR)/i;
const SEVEN_BIT = /2022|utf-?7/i;
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what shows UTF-16 and ISO 2022.
const CONTROL = /[\0-\x08\x1b]/;
const UTF_7_RUN = /\+[A-Z][\w+/]{2,}-/;
const WIDE = /^(utf-?(16|32)|unicode$|ucs)/i;

/** A guess that is less doubtful than this may well be the right one. */
const REASONABLE_DOUBT = 10;
const MOST_READINGS = 5;
/** Mail programs put their own default on any attachment, and that is Western more often than not. */
const DOUBT_THAT_OVERRULES = { western: 10, other: 30 };

/** Gives the character set that the message around a file declared for it. Asked only when the bytes leave doubt. */
export type CharsetAsSent = () => Promise<string | undefined>;

export interface DecodedFile {
  text: string;
  /** The other code pages that it may be in, likeliest first. */
  otherCharsets: string[];
}

/** Decodes a text file, or its beginning, by its byte-order mark, a declaration, or else its bytes. */
export async function decodeTextFile(bytes: Buffer, charsetAsSent?: CharsetAsSent): Promise<DecodedFile> {
  const [charset, ...otherCharsets] = await charsetsOf(bytes, charsetAsSent, legacyCharsetsOf);
  return { text: decodeWithoutZeros(bytes, charset), otherCharsets };
}

/** Enough to tell what kind of file it is, since only ASCII comes out right. That spares guessing a code page, which is slow. */
export async function decodeRoughly(bytes: Buffer, charsetAsSent: CharsetAsSent): Promise<string> {
  const [charset] = await charsetsOf(bytes, charsetAsSent, () => ['windows-1252']);
  return decodeWithoutZeros(bytes, charset);
}

function decodeWithoutZeros(bytes: Buffer, charset: string | undefined): string {
  return decodeText(bytes, charset).replace(/\0+/g, ' ');
}

async function charsetsOf(
  bytes: Buffer,
  charsetAsSent: CharsetAsSent | undefined,
  guess: typeof legacyCharsetsOf,
): Promise<string[]> {
  if (bytes.length >= 4 && bytes.readUInt32LE() === 0xfeff) return ['utf-32le'];
  if (bytes.length >= 4 && bytes.readUInt32BE() === 0xfeff) return ['utf-32be'];
  const evident = evidentCharset(bytes);
  // Programs that convert a file often leave its declaration as it was, so Unicode overrules any.
  if (byteOrderMark(bytes) || (evident && evident !== 'utf-8') || (isUtf8(bytes) && !mayHideMore(bytes))) {
    return [evident ?? 'utf-8'];
  }

  const sentAs = await charsetAsSent?.();
  if (sentAs && WIDE.test(sentAs) && (!evident || CONTROL.test(bytes.toString('latin1', 0, DECLARATION_BYTES))))
    return [sentAs];
  const declared = [declarationIn(bytes), sentAs].filter((charset) => charset !== undefined);
  if (isAscii(bytes)) return declared.filter((charset) => SEVEN_BIT.test(charset));
  return evident ? [evident] : guess(bytes, declared.find(isLegacyCharset));
}

/** UTF-16 in another alphabet, ISO 2022 and UTF-7 can all pass for ASCII. */
function mayHideMore(bytes: Buffer): boolean {
  const head = bytes.toString('latin1', 0, DECLARATION_BYTES);
  return isAscii(bytes) && (CONTROL.test(head) || UTF_7_RUN.test(head));
}

function declarationIn(bytes: Buffer): string | undefined {
  const head = bytes.toString('latin1', 0, DECLARATION_BYTES);
  if (!CARD_OPENING.test(head)) return MARKUP_DECLARATION.exec(head)?.[1];
  return CARD_DECLARATION.exec(bytes.toString('latin1'))?.[1];
}

/** One for each way in which its words may be read. A declared one is first, unless the words tell against it. */
function legacyCharsetsOf(bytes: Buffer, declared: string | undefined): string[] {
  const sample = sampleOf(bytes);
  const guesses = guessCodePages(sample).map((guess) => ({ ...guess, words: decodeText(sample, guess.charset) }));
  const likely = guesses.filter(({ doubt }) => doubt < REASONABLE_DOUBT);
  if (declared) {
    const words = decodeText(sample, declared);
    const isBroken = /[\x80-\x9f]|\ufffd./.test(words);
    const doubt = guesses.find((guess) => guess.words === words)?.doubt ?? (isBroken ? Number.POSITIVE_INFINITY : 0);
    const isWestern = decodeText(Buffer.of(0xe8, 0xf0), declared) === 'èð';
    const isBelieved = doubt < DOUBT_THAT_OVERRULES[isWestern ? 'western' : 'other'];
    likely.splice(isBelieved ? 0 : 1, 0, { charset: declared, doubt, words });
  }
  const distinct = likely.filter(({ words }, index) => likely.findIndex((other) => other.words === words) === index);
  return distinct.slice(0, MOST_READINGS).map(({ charset }) => charset);
}

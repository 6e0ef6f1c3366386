// biome-ignore-all lint/suspicious/noControlCharactersInRegex: file signatures are bytes
import { isUtf8 } from 'node:buffer';
import { byteOrderMark, decodeUnicode, utf16Form } from '../bytes/unicode.ts';

const CONTROL = /[\0-\x08\x0e-\x19\x1c-\x1f\x7f]/;
const SAMPLE_BYTES = 4096;

/** Random bytes pass each of these tests about once in four billion times, or less. */
const CERTAIN_FROM = { ascii: 24, utf8: 32, westernLegacy: 64, anyLegacy: 200, markedUtf16: 8 };

export interface TextSample {
  /** The beginning. Only its ASCII characters are sure to be decoded rightly. */
  text: string;
  certain: boolean;
}

export interface FileType {
  mediaType: string;
  extension: string;
}

/** Each pattern is matched against the first bytes, one character to a byte. All are long enough to be certain. */
const SIGNATURES: [pattern: RegExp, mediaType: string, extension: string][] = [
  [/^(?:\xef\xbb\xbf)?\s*%PDF-/, 'application/pdf', 'pdf'],
  [/^\x89PNG\r\n/, 'image/png', 'png'],
  [/^\xff\xd8\xff[\xc0-\xc4\xdb\xe0-\xef\xfe]/, 'image/jpeg', 'jpg'],
  [/^GIF8[79]a/, 'image/gif', 'gif'],
  [/^(?:II\*\0|MM\0\*)/, 'image/tiff', 'tif'],
  [/^BM.{4}\0{4}.{2}\0\0/s, 'image/bmp', 'bmp'],
  [/^RIFF.{4}WEBP/s, 'image/webp', 'webp'],
  [/^\x01\0\0\0.{36} EMF/s, 'image/emf', 'emf'],
  [/^\xd7\xcd\xc6\x9a/, 'image/wmf', 'wmf'],
  [/^8BPS\0/, 'image/vnd.adobe.photoshop', 'psd'],
  [/^.{4}ftyp(?:hei[cx]|mif1)/s, 'image/heic', 'heic'],
  [/^.{4}ftypavif/s, 'image/avif', 'avif'],
  [/^\0.{3}ftypM4A/s, 'audio/mp4', 'm4a'],
  [/^\0.{3}ftypqt/s, 'video/quicktime', 'mov'],
  [/^\0.{3}ftyp/s, 'video/mp4', 'mp4'],
  [/^RIFF.{4}WAVE/s, 'audio/wav', 'wav'],
  [/^RIFF.{4}AVI /s, 'video/x-msvideo', 'avi'],
  [/^\x1aE\xdf\xa3/, 'video/x-matroska', 'mkv'],
  [/^ID3[\x02-\x04]\0/, 'audio/mpeg', 'mp3'],
  [/^OggS\0/, 'audio/ogg', 'ogg'],
  [/^fLaC[\0\x80]/, 'audio/flac', 'flac'],
  [/^(?:\xef\xbb\xbf)?\s*\{\\rtf/, 'application/rtf', 'rtf'],
  [/^%!PS/, 'application/postscript', 'ps'],
  [/^PK(?:\x03\x04|\x05\x06|\x07\x08)/, 'application/zip', 'zip'],
  [/^\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1/, 'application/x-cfb', 'cfb'],
  [/^\x1f\x8b\x08[\0-\x1f].{4}[\0\x02\x04]/s, 'application/gzip', 'gz'],
  [/^BZh[1-9]1AY&SY/, 'application/x-bzip2', 'bz2'],
  [/^\xfd7zXZ\0/, 'application/x-xz', 'xz'],
  [/^\(\xb5\/\xfd/, 'application/zstd', 'zst'],
  [/^7z\xbc\xaf'\x1c/, 'application/x-7z-compressed', '7z'],
  [/^Rar!\x1a\x07/, 'application/vnd.rar', 'rar'],
  [/^MSCF\0{4}/, 'application/vnd.ms-cab-compressed', 'cab'],
  [/^.{257}ustar[\0 ]/s, 'application/x-tar', 'tar'],
  [/^SQLite format 3\0/, 'application/vnd.sqlite3', 'sqlite'],
  [/^MZ.{58}.{2}\0\0.*PE\0\0/s, 'application/vnd.microsoft.portable-executable', 'exe'],
  [/^\x7fELF/, 'application/x-elf', 'elf'],
  [
    /^0.{1,5}\x06(?:\t\*\x86H\x86\xf7\r\x01\x07|\v\*\x86H\x86\xf7\r\x01\t\x10\x01\x17)/s,
    'application/pkcs7-mime',
    'p7m',
  ],
  // The same in base64, where the type's number may fall at any of three places in a group.
  [
    /^(?:\xef\xbb\xbf)?\s*(?:-----BEGIN .{3,40}-----\s+)?M[A-I][\w+/]{1,8}(?:Y[JL]KoZIhvcNAQ[ck]|GC[Sy]qGSIb3DQE[HJ]|Bg[ks]qhkiG9w0B[BC])/,
    'application/pkcs7-mime',
    'p7m',
  ],
  [/^\0\x05\x16[\0\x07]\0[\x01\x02]\0\0/, 'application/applefile', 'applefile'],
  [/^\s*\(This file must be converted with BinHex/, 'application/mac-binhex40', 'hqx'],
  [/^v\xe8\x04`\xc4\x11\xe3\x86/, 'application/x-microsoft-rpmsg-message', 'rpmsg'],
  [/^x\x9f>"/, 'application/vnd.ms-tnef', 'dat'],
  [/^!BDN.{4}SM/s, 'application/vnd.ms-outlook-pst', 'pst'],
  [/^!BDN.{4}SO/s, 'application/vnd.ms-outlook-pst', 'ost'],
];

export function typeBySignature(head: Buffer): FileType | null {
  const text = head.toString('latin1', 0, 512);
  const match = SIGNATURES.find(([pattern]) => pattern.test(text));
  return match ? { mediaType: match[1], extension: match[2] } : null;
}

/** Null when the bytes are not text. */
export function sniffText(head: Buffer): TextSample | null {
  const sample = head.subarray(0, SAMPLE_BYTES);
  const form = utf16Form(sample);
  const text = form ? decodeUnicode(sample, form) : sample.toString('latin1', byteOrderMark(sample)?.length);
  if (CONTROL.test(text)) return null;
  return { text, certain: form ? isCertainUtf16(text) : isCertainNarrow(sample) };
}

/** Nearly any two bytes are a UTF-16 character, but in real text many share a block with ASCII. */
function isCertainUtf16(text: string): boolean {
  const ascii = text.replace(/[^\t-~]/g, '').length;
  return ascii >= CERTAIN_FROM.markedUtf16 && ascii >= text.length / 20;
}

function isCertainNarrow(sample: Buffer): boolean {
  if (sample.length >= CERTAIN_FROM.anyLegacy) return true;
  const high = sample.filter((byte) => byte > 0x7f).length;
  if (high === 0) return sample.length >= CERTAIN_FROM.ascii;
  if (isUtf8(sample)) return sample.length >= CERTAIN_FROM.utf8;
  return sample.length >= CERTAIN_FROM.westernLegacy && high <= sample.length / 5;
}

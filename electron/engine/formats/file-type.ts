import mime from 'mime';
import type { Content } from '../bytes/content.ts';
import type { FileType } from './signatures.ts';

/** What the sender says a file is. */
export interface DeclaredType {
  /** In lower case, without the dot. */
  extension: string;
  mediaType: string | undefined;
}

const UNKNOWN: FileType = { mediaType: 'application/octet-stream', extension: 'bin' };
const ZIP_DIRECTORY_BYTES = 32 * 1024;
const TEXT_TYPE =
  /^text\/|[/+](?:xml|json|yaml|toml|sql|javascript|x-sh|pgp-\w+)$|^message\/.*(?:status|report|notification|headers)$/;

/** Formats that share a signature, among which the name may choose. */
const FAMILIES = new Map([
  ['zip', /openxmlformats|macroenabled|opendocument|\+zip$|java-archive|android|vnd\.apple|xpsdocument|kmz$|visio/],
  ['cfb', /msword$|vnd\.ms-(?:excel|powerpoint|project|works)$|visio$|publisher$/],
  ['mp4', /^(?:video|audio)\//],
  ['mkv', /webm$|matroska/],
  ['ogg', /\/ogg$/],
  ['p7m', /pkcs7/],
]);

const ZIP_MEMBERS = { 'word/document': 'docx', 'xl/workbook': 'xlsx', 'ppt/presentation': 'pptx' };
const COMPOUND_STREAMS = { WordDocument: 'doc', Workbook: 'xls', Book: 'xls', 'PowerPoint Document': 'ppt' };
const TEXT_OPENINGS: [RegExp, string][] = [
  [/^\s*BEGIN:VCALENDAR/i, 'ics'],
  [/^\s*BEGIN:VCARD/i, 'vcf'],
  [/^\s*(?:<\?xml[^>]*>\s*)?<(?:!doctype html|html)/i, 'html'],
  [/^\s*(?:<\?xml[^>]*>\s*)?<(?:!doctype )?svg/i, 'svg'],
];

/** Narrows a signature that several formats share. */
export async function refine(type: FileType, content: Content, head: Buffer, given: DeclaredType): Promise<FileType> {
  const family = FAMILIES.get(type.extension);
  const claimed = typesAsDeclared(given).find(({ mediaType }) => family?.test(mediaType));
  if (type.extension === 'zip') {
    const found = await zipDocumentType(content, head);
    // The name still tells a template or a document with macros from a plain one.
    return found && found.extension.slice(0, 2) !== claimed?.extension.slice(0, 2) ? found : (claimed ?? type);
  }
  return (type.extension === 'cfb' ? await compoundDocumentType(content, head) : null) ?? claimed ?? type;
}

export function textType(text: string, declared: DeclaredType): FileType {
  const opening = TEXT_OPENINGS.find(([pattern]) => pattern.test(text))?.[1];
  const claimed = typesAsDeclared(declared).find(({ mediaType }) => TEXT_TYPE.test(mediaType));
  return opening ? byExtension(opening) : (claimed ?? byExtension(text.startsWith('<?xml') ? 'xml' : 'txt'));
}

export function typeAsDeclared(declared: DeclaredType): FileType {
  return typesAsDeclared(declared)[0] ?? UNKNOWN;
}

function typesAsDeclared({ extension, mediaType = UNKNOWN.mediaType }: DeclaredType): FileType[] {
  const fallback = TEXT_TYPE.test(mediaType) ? 'txt' : UNKNOWN.extension;
  const declared = { mediaType, extension: extensionOf(mediaType) ?? fallback };
  return [byExtension(extension), declared].filter((type) => type.mediaType !== UNKNOWN.mediaType);
}

/** Many senders still use the `x-` name that a type had before it was registered. */
function extensionOf(mediaType: string): string | null {
  return mime.getExtension(mediaType) ?? mime.getExtension(mediaType.replace('/x-', '/'));
}

function byExtension(extension: string): FileType {
  return { mediaType: mime.getType(extension) ?? UNKNOWN.mediaType, extension };
}

async function zipDocumentType(content: Content, head: Buffer): Promise<FileType | null> {
  const stated = /^mimetype(application\/[a-z.+-]+)/.exec(head.toString('latin1', 30, 130))?.[1];
  const extension = stated && mime.getExtension(stated);
  if (extension) return byExtension(extension);
  const tail = await content.read(Math.max(0, content.size - ZIP_DIRECTORY_BYTES), ZIP_DIRECTORY_BYTES);
  const names = zipMemberNames(tail);
  const member = Object.entries(ZIP_MEMBERS).find(([prefix]) => names.some((name) => name.startsWith(prefix)));
  return member ? byExtension(member[1]) : null;
}

/** Walks the directory backwards from its end, so that the directory of a stored document inside is not mistaken. */
function zipMemberNames(tail: Buffer): string[] {
  const end = tail.lastIndexOf('PK\x05\x06');
  if (end < 0 || end + 16 > tail.length) return [];
  const directory = tail.toString('latin1', Math.max(0, end - tail.readUInt32LE(end + 12)), end);
  return directory.split('PK\x01\x02').map((entry) => entry.slice(42));
}

/** Office puts its main stream among the first entries of the directory. */
async function compoundDocumentType(content: Content, head: Buffer): Promise<FileType | null> {
  if (head.length < 512) return null;
  const sectorBytes = head.readUInt16LE(30) === 12 ? 4096 : 512;
  const entries = await content.read(Math.min(content.size, (head.readUInt32LE(48) + 1) * sectorBytes), 4096);
  for (let offset = 0; offset + 128 <= entries.length; offset += 128) {
    const name = entries.toString('utf16le', offset, offset + 64);
    const stream = Object.entries(COMPOUND_STREAMS).find(([known]) => name.startsWith(`${known}\0`));
    if (stream) return byExtension(stream[1]);
  }
  return null;
}

import type { Item } from '../../../contract/item.ts';
import type { FILE_TYPES } from '../../../contract/search.ts';

type Family = (typeof FILE_TYPES)[number];

const FAMILIES: [family: Family, mediaTypes: RegExp, extensions: RegExp][] = [
  ['pdf', /\/pdf$/, /^pdf$/],
  ['document', /msword|ms-word|wordprocessingml|opendocument\.text|\/rtf$/, /^(do[ct][xm]?|o[dt]t|rtf)$/],
  ['spreadsheet', /ms-excel|spreadsheet|\/csv$|tab-separated/, /^(xl[st][xm]?|o[dt]s|[ct]sv)$/],
  ['presentation', /ms-powerpoint|presentation/, /^(p(pt|ps|ot)[xm]?|o[dt]p)$/],
  ['image', /^image\//, /^(png|jpe?g|gif|bmp|tiff?|webp|heic|svg)$/],
  ['archive', /[/-](g?zip|7z|rar|tar|bzip2?|xz|zstd|cab)\b/, /^(zip|7z|rar|tar|t?gz|bz2|xz|zst|cab)$/],
  [
    'text',
    /^text\/|[/+](json|xml|yaml|sql)$|^message\/.*(status|report|notification)$/,
    /^(txt|log|md|json|xml|x?html?|ics|vcf|ini|ya?ml)$/,
  ],
];

/** These say too little, so the extension decides. */
const VAGUE_MEDIA_TYPE = /\/(octet-stream|zip|x-cfb|x-ole-storage|plain)$/;
const FAMILIES_WITH_TEXT = new Set<Family | undefined>(['pdf', 'document', 'spreadsheet', 'presentation', 'text']);
const MAY_BE_SCAN = /^image\/(tiff|jpeg|png)$/;

const SYNONYMS = new Map(
  Object.entries({
    word: ['document'],
    excel: ['spreadsheet'],
    powerpoint: ['presentation'],
    slide: ['presentation'],
    picture: ['image'],
    photo: ['image'],
    email: ['message'],
    mail: ['message'],
    doc: ['docx'],
    xls: ['xlsx'],
    ppt: ['pptx'],
    jpg: ['jpeg'],
    tif: ['tiff'],
    htm: ['html'],
  }),
);
const PLURAL = /^([a-z]{4,}|pdf)s$/;

/** Every name under which `type:` finds an item. */
export function typesOf(item: Item): string[] {
  const types = [
    item.kind,
    extensionOf(item.name),
    extensionOf(item.path),
    /^[a-z]+/.exec(item.mediaType.replace(/^(application|message)\/.*/, ''))?.[0],
    /\/([a-z0-9]+)$/.exec(item.mediaType)?.[1],
    familyOf(item),
    isAttachment(item) ? 'attachment' : undefined,
  ];
  return [...new Set(types)].filter((type) => type !== undefined);
}

/** The names in the index that a typed name stands for. */
export function meaningsOf(type: string): string[] {
  return [...new Set([type, type.replace(PLURAL, '$1')])].flatMap((name) => [name, ...(SYNONYMS.get(name) ?? [])]);
}

export function hasTextToRead(item: Item): boolean {
  if (!isAttachment(item) || item.status === 'locked' || item.size === 0) return false;
  return FAMILIES_WITH_TEXT.has(familyOf(item)) || MAY_BE_SCAN.test(item.mediaType);
}

/** A loose file counts: an attachment dragged out of Outlook arrives as one. */
function isAttachment(item: Item): boolean {
  return (item.kind === 'file' || item.kind === 'link') && !item.inline;
}

export function familyOf(item: Pick<Item, 'kind' | 'name' | 'mediaType'>): Family | undefined {
  if (item.kind === 'message' || item.kind === 'mailbox') return undefined;
  const extension = VAGUE_MEDIA_TYPE.test(item.mediaType) ? extensionOf(item.name) : undefined;
  const byExtension = extension ? FAMILIES.find(([, , extensions]) => extensions.test(extension)) : undefined;
  return (byExtension ?? FAMILIES.find(([, mediaTypes]) => mediaTypes.test(item.mediaType)))?.[0];
}

function extensionOf(name: string): string | undefined {
  return /\.([a-z0-9]{1,12})$/i.exec(name.trimEnd())?.[1]?.toLowerCase();
}

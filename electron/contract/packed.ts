// Which files Intray unpacks. The archives that it exports and imports are in archives.ts.

import type { Item } from './item.ts';

/** Many programs keep a document in a ZIP, so a ZIP counts only under a name that claims no such format. */
const ZIP_NAME = /^(|zipx?|zi_|zip_|_zip|piz|7z|rar|tar|t?gz|bin|dat|tmp|enc|txt|pdf|jpe?g|png|doc|xls|\d+)$/;
/** Outlook's .emz pictures, for one, are gzip too. */
const GZIP_NAME = /^(|gz|gzip|tgz|taz|tar|zip|bin|dat|tmp|\d+)$/;
/** All but comics, virtual machines and Ruby's packages. */
const OTHER_NAME = /^(?!(cb[rt7]|ova|gem)$)/;

const EXTENSIONS = new Map([
  ['application/zip', ZIP_NAME],
  ['application/gzip', GZIP_NAME],
  ['application/x-7z-compressed', OTHER_NAME],
  ['application/vnd.rar', OTHER_NAME],
  ['application/x-tar', OTHER_NAME],
]);

/** A ZIP, 7z, RAR, tar or gzip file, but not a document or program that only uses one as its wrapping. */
export function isArchive({ kind, name, mediaType }: Pick<Item, 'kind' | 'name' | 'mediaType'>): boolean {
  const extensions = kind === 'file' ? EXTENSIONS.get(mediaType) : undefined;
  return extensions?.test(/\.(\w{1,12})$/.exec(name.trimEnd())?.[1]?.toLowerCase() ?? '') ?? false;
}

/** One of the folders that an archive's members had in it. */
export interface MemberFolder {
  /** With `/` at its end, and empty for the archive itself. */
  path: string;
  /** Each with how many members lie below it. */
  folders: { name: string; count: number }[];
  members: Item[];
  /** How many folders and members are left out, since there are too many to list. */
  more: number;
}

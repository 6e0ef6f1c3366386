// Paths relative to the library, with `/`.

export const PRIVATE_FOLDER = '.intray';
export const CATALOGUE_FILE = `${PRIVATE_FOLDER}/catalogue.sqlite`;
export const RECOVERY_FILE = `${PRIVATE_FOLDER}/recovery.db`;
export const JOURNAL_FOLDER = `${PRIVATE_FOLDER}/journal`;
export const LANGUAGES_FOLDER = `${PRIVATE_FOLDER}/languages`;
export const STAGING_FOLDER = `${PRIVATE_FOLDER}/staging`;
export const TRASH_FOLDER = `${PRIVATE_FOLDER}/trash`;

/** Whether Explorer or Finder made this file for itself. */
export function isClutter(name: string): boolean {
  return /^(thumbs\.db|desktop\.ini|\.ds_store)$/i.test(name);
}

const SYSTEM_FOLDER =
  /^(\$recycle\.bin|system volume information|[#@]recycle|#snapshot|@eadir|lost\+found|\.(trashes|trash-\d+|fseventsd|spotlight-v100))$/i;

/** Whether a system keeps a folder of this name for itself at the root of a drive or share. */
export function isSystemFolder(name: string): boolean {
  return SYSTEM_FOLDER.test(name);
}

/** Office's owner files, and hidden files, which is how rsync, macOS and many editors name their own. */
const PRIVATE = /^(~\$|\.)/;
const UNFINISHED = /\.(part|partial|filepart|crdownload|opdownload|download|tmp|temp|!ut|!qb)$/i;

/** Whether a file or folder of this name is some program's own, or not yet what it will be. */
export function isIgnored(name: string): boolean {
  return PRIVATE.test(name) || UNFINISHED.test(name) || isSystemFolder(name) || isClutter(name);
}

/** The folders that lead to `path`, innermost first, without the library itself. */
export function foldersAbove(path: string): string[] {
  const folders: string[] = [];
  for (let end = path.lastIndexOf('/'); end > 0; end = path.lastIndexOf('/', end - 1)) folders.push(path.slice(0, end));
  return folders;
}

/** The folder that holds `path`; empty for the library itself. */
export function folderOf(path: string): string {
  return path.slice(0, Math.max(path.lastIndexOf('/'), 0));
}

/** YYYY-MM-DD in local time, which is the day the user saw in their mail program. */
export function localDay(time: Date): string {
  const padded = (value: number, digits: number): string => String(value).padStart(digits, '0');
  return `${padded(time.getFullYear(), 4)}-${padded(time.getMonth() + 1, 2)}-${padded(time.getDate(), 2)}`;
}

export function monthFolder(time: Date): string {
  return localDay(time).slice(0, -3).replace('-', '/');
}

/** Whether it is where items lie until they are filed. */
export function isMonthFolder(folder: string): boolean {
  return /^\d{4}\/\d\d$/.test(folder);
}

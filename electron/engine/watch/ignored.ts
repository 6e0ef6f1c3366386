import { isClutter } from '../layout.ts';

/** Office's owner files, and hidden files, which is how rsync, macOS and many editors name their own. */
const PRIVATE = /^(~\$|\.)/;
const UNFINISHED = /\.(part|partial|filepart|crdownload|opdownload|download|tmp|temp|!ut|!qb)$/i;
const SYSTEM_FOLDER = /^(\$recycle\.bin|system volume information|[#@]recycle|#snapshot|@eadir|lost\+found)$/i;

/** Whether a file or folder of this name is some program's own, or not yet what it will be. */
export function isIgnored(name: string): boolean {
  return PRIVATE.test(name) || UNFINISHED.test(name) || SYSTEM_FOLDER.test(name) || isClutter(name);
}

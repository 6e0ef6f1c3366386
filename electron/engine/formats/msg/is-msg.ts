import type { Content } from '../../bytes/content.ts';
import { DirectoryReader } from '../compound-file/directory-reader.ts';
import { NONE } from '../compound-file/structures.ts';
import { isMapiName } from './structure.ts';

const OFFICE_NAME = /^(WordDocument|Workbook|Book|PowerPoint Document|VisioDocument|ObjectPool)$/;
const MOST_ENTRIES = 4096;

/** Goes by the top level alone, since a Word or Excel file may hold a message further down. */
export async function isMsg(content: Content): Promise<boolean> {
  const directory = await DirectoryReader.open(content);
  const root = await directory?.entry(0);
  if (!directory || !root) return false;

  let damaged = root.child === NONE;
  const topLevel = new Set([root.child]);
  for (const index of topLevel) {
    if (index === NONE) continue;
    const entry = topLevel.size > MOST_ENTRIES ? null : await directory.entry(index);
    if (entry && isMapiName(entry.name)) return true;
    if (entry && OFFICE_NAME.test(entry.name)) return false;
    if (entry?.type && index > 0) topLevel.add(entry.left).add(entry.right);
    else damaged = true;
  }
  return damaged && showsMapiEntries(directory);
}

async function showsMapiEntries(directory: DirectoryReader): Promise<boolean> {
  let found = false;
  for (let index = 1; index < MOST_ENTRIES; index++) {
    const entry = await directory.entry(index);
    if (!entry) break;
    if (OFFICE_NAME.test(entry.name)) return false;
    found ||= isMapiName(entry.name);
  }
  return found;
}

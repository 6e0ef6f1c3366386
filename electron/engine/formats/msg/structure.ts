// How MS-OXMSG lays an item out in a compound file.

import type { Content } from '../../bytes/content.ts';
import { DirectoryReader } from '../compound-file/directory-reader.ts';
import type { Storage } from '../compound-file/structures.ts';
import { NONE } from '../compound-file/structures.ts';

const OFFICE_NAME = /^(WordDocument|Workbook|Book|PowerPoint Document|VisioDocument|ObjectPool)$/;
const MOST_ENTRIES = 4096;

export const PROPERTY_TABLE = '__properties_version1.0';
export const NAME_STORAGE = '__nameid_version1.0';
export const RECIPIENT_PREFIX = '__recip_version1.0_#';
export const ATTACHMENT_PREFIX = '__attach_version1.0_#';
const VALUE_PREFIX = '__substg1.0_';

/** What comes before the rows of a property table. */
export const TABLE_HEADER_BYTES = { file: 32, attachedItem: 24, child: 8 } as const;
export const ROW_BYTES = 16;

export const MSG_CLASS_ID = Buffer.from('0b0d020000000000c000000000000046', 'hex');

const MOST_KEPT_NAMES = 8192;
const valueNames = new Map<number, { usual: string; lowerCase: string }>();

const MAPI_NAME = /^__(substg1\.0_|(properties|nameid|recip|attach)_version1\.0)/;

function isMapiName(name: string): boolean {
  return MAPI_NAME.test(name);
}

export function holdsItem({ streams, storages }: Storage): boolean {
  return streams.has(PROPERTY_TABLE) || [...streams.keys(), ...storages.keys()].some(isMapiName);
}

export function hex8(number: number): string {
  return number.toString(16).toUpperCase().padStart(8, '0');
}

export function tagOf(id: number, type: number): number {
  return id * 0x10000 + type;
}

export function valueName(id: number, type: number): string {
  return namesOfValue(id, type).usual;
}

/** Some writers use lower-case digits. The names are kept because a new string is slow to look up. */
export function namesOfValue(id: number, type: number): { usual: string; lowerCase: string } {
  const key = tagOf(id, type) | 0;
  let names = valueNames.get(key);
  if (!names) {
    const usual = VALUE_PREFIX + hex8(tagOf(id, type));
    names = { usual, lowerCase: usual.toLowerCase() };
    if (valueNames.size < MOST_KEPT_NAMES) valueNames.set(key, names);
  }
  return names;
}

/** One row of a property table: a small value itself, or the size of a large one. */
export function tableRow(id: number, type: number, value: Buffer | number): Buffer {
  const readableAndWritable = 6;
  const row = Buffer.allocUnsafe(ROW_BYTES).fill(0);
  row.writeUInt32LE(tagOf(id, type));
  row.writeUInt32LE(readableAndWritable, 4);
  if (typeof value === 'number') row.writeUInt32LE(value, 8);
  else value.copy(row, 8);
  return row;
}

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

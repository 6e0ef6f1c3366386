// What people type as a folder, a name, a tag or a note.

import { IntrayError } from '../../contract/failure.ts';
import { PRIVATE_FOLDER } from '../layout.ts';
import { MAX_PATH_LENGTH, safeName } from './names.ts';

/** Leaves room for a message's own folder and the names inside it. */
const MAX_FOLDER_LENGTH = 120;
const MAX_LABEL_LENGTH = 60;
const MAX_NOTE_LENGTH = 10_000;

const SEPARATOR = /[/\\]/;
const LONE_SURROGATE = /\p{Cs}/gu;
const ABSOLUTE = /^([/\\]|[a-z]:([/\\]|$))/i;
/** Nothing would be left of it on disk. */
const BLANK = /^[.\s\p{Cc}\p{Default_Ignorable_Code_Point}]*$/u;
/** The short name that Windows may have given the private folder. */
const PRIVATE_ALIAS = /^intray~\d+$/i;

/** The parts of a folder's path as they were given. Refuses one that would leave the library. */
export function partsOfFolder(given: string): string[] {
  const parts = given.split(SEPARATOR).filter((part) => part !== '' && part !== '.');
  if (ABSOLUTE.test(given.trim()) || parts.some((part) => part.trim() === '..')) {
    throw new IntrayError('usage', `${given} is not a folder within the library. Give one such as Clients/Acme.`);
  }
  if (parts.some((part) => BLANK.test(part))) throw unnamedFolder();
  if (isPrivate(safeFolderName(parts[0] ?? ''))) {
    throw new IntrayError('usage', `${parts[0]} is where Intray keeps its catalogue. Choose another folder.`);
  }
  return parts;
}

/** A folder to make or to file in, with each part made safe. */
export function parseFolder(given: string): string {
  const folder = partsOfFolder(given).map(safeFolderName).join('/');
  if (folder === '') throw unnamedFolder();
  checkFolderLength(folder);
  return folder;
}

export function checkFolderLength(folder: string): void {
  if (folder.length <= MAX_FOLDER_LENGTH) return;
  const limit = `a folder's path may have ${MAX_FOLDER_LENGTH} characters`;
  throw new IntrayError('usage', `${folder} is too long: ${limit}. Use shorter names, or fewer levels.`);
}

/** A folder below `base` for names that nobody can be asked about. It goes as deep as there is room. */
export function folderBelow(base: string, names: string[]): string {
  let folder = base;
  for (const given of names) {
    const room = MAX_FOLDER_LENGTH - folder.length - '/_'.length;
    if (room < Math.min(given.length, 8)) break;
    const name = safeName(given, { maxLength: room, isFolder: true });
    folder = folder ? `${folder}/${name}` : isPrivate(name) ? `_${name}` : name;
  }
  return folder;
}

/** A new name for a file or folder, not yet made safe. */
export function parseName(given: string): string {
  const name = given.trim();
  if (BLANK.test(name)) throw new IntrayError('usage', 'A name needs more than dots and spaces. Give another.');
  if (ABSOLUTE.test(name) || name.split(SEPARATOR).includes('..')) {
    throw new IntrayError('usage', `${name} is a path. Give only a name; moving is what changes the folder.`);
  }
  return name;
}

export function safeFolderName(name: string): string {
  return safeName(name, { maxLength: MAX_PATH_LENGTH, isFolder: true });
}

export function parseTag(given: string): string {
  const tag = parseLabel(given, 'A tag');
  if (!/["“”„«»「」＂]/.test(tag)) return tag;
  throw new IntrayError('usage', `The tag ${tag} has a quotation mark, so it could not be searched for. Leave it out.`);
}

/** One short line. `what` starts a sentence. */
export function parseLabel(given: string, what: string): string {
  const label = given
    .replace(LONE_SURROGATE, '')
    .replace(/[\s\p{Cc}\p{Bidi_Control}]+/gu, ' ')
    .trim()
    .normalize('NFC');
  if (label === '') throw new IntrayError('usage', `${what} cannot be empty. Give it a word or two.`);
  if (label.length <= MAX_LABEL_LENGTH) return label;
  throw new IntrayError('usage', `${what} may have ${MAX_LABEL_LENGTH} characters. Shorten ${label.slice(0, 30)}…`);
}

/** Null for an empty one. */
export function parseNote(given: string): string | null {
  const note = given.replace(LONE_SURROGATE, '').replaceAll('\r\n', '\n').replaceAll('\0', '').trim();
  if (note.length <= MAX_NOTE_LENGTH) return note || null;
  throw new IntrayError('usage', `A note may have ${MAX_NOTE_LENGTH} characters, not ${note.length}. Shorten it.`);
}

export function isPrivate(name: string): boolean {
  return name.toLowerCase() === PRIVATE_FOLDER || PRIVATE_ALIAS.test(name);
}

function unnamedFolder(): IntrayError {
  return new IntrayError('usage', 'A folder needs a name of more than dots and spaces. Give one such as Clients/Acme.');
}

// Patterns such as `{date} {sender} {name}`, which name files and folders after their mail.

import { posix } from 'node:path';
import { IntrayError } from '../../contract/failure.ts';
import type { Item } from '../../contract/item.ts';
import { PATTERN_FIELDS } from '../../contract/save-options.ts';
import type { Provenance } from '../catalogue/attachments.ts';
import { localDay } from '../layout.ts';
import { extensionOf, safeName } from './names.ts';
import { renamedFile } from './relocation.ts';
import { folderBelow, parseFolder, parseName, partsOfFolder } from './typed-names.ts';

export type PatternValues = Record<(typeof PATTERN_FIELDS)[number], string>;

export const PLAIN_NAME = '{name}';

const FIELD = /\{([^{}]*)\}/g;
const MAX_PATTERN_LENGTH = 200;
/** So that a long subject or sender leaves room for what follows it. */
const MAX_VALUE_LENGTH = 80;
const LOOSE_ENDS = /^[\s_,.–-]+|[\s_,.–-]+$/g;
const UNKNOWN_FOLDER = 'Unknown';

/** `name` is what `{name}` is made from. */
export function valuesOf(item: Item, from: Provenance, name: string): PatternValues {
  const date = localDay(new Date(from.date));
  const extension = extensionOf(posix.basename(item.path));
  const stem = renamedFile(item.path, name || posix.basename(item.path));
  return {
    date,
    year: date.slice(0, -6),
    month: date.slice(-5, -3),
    sender: tidied(from.senderName?.trim() || from.senderAddress || '', MAX_VALUE_LENGTH),
    domain: tidied(/@([^@]+)$/.exec(from.senderAddress ?? '')?.[1]?.toLowerCase() ?? '', MAX_VALUE_LENGTH),
    subject: tidied(from.subject ?? '', MAX_VALUE_LENGTH),
    name: tidied(stem.slice(0, stem.length - extension.length), MAX_PATTERN_LENGTH),
  };
}

/** Gives the pattern for a file's name, trimmed, or says what is wrong with it. */
export function checkNamePattern(given: string): string {
  const pattern = checkFields(parseName(given));
  if (!/[/\\]/.test(pattern)) return pattern;
  throw new IntrayError('usage', `The name ${pattern} has a slash, but a name cannot make folders. Leave it out.`);
}

/** The same for a folder of the library. */
export function checkFolderPattern(given: string): string {
  const pattern = checkFields(given.trim());
  parseFolder(pattern);
  return partsOfFolder(pattern).join('/');
}

/** With the extension that the item's file has. It is not yet cut to length. */
export function nameFrom(pattern: string, { path }: Pick<Item, 'path'>, values: PatternValues): string {
  return renamedFile(path, filled(pattern, values) || values.name || 'Untitled');
}

/** Whatever a sender calls themselves, this is a folder within the library, as deep as the pattern or less. */
export function folderFrom(pattern: string, values: PatternValues): string {
  return folderBelow(
    '',
    partsOfFolder(pattern).map((part) => filled(part, values) || UNKNOWN_FOLDER),
  );
}

function checkFields(pattern: string): string {
  if (pattern.length > MAX_PATTERN_LENGTH) {
    throw new IntrayError('usage', `A pattern may have ${MAX_PATTERN_LENGTH} characters. Shorten it.`);
  }
  const unknown = [...pattern.matchAll(FIELD)].find(([, field = '']) => !fieldNamed(field));
  if (unknown) {
    const known = PATTERN_FIELDS.map((field) => `{${field}}`).join(', ');
    throw new IntrayError('usage', `${unknown[0]} is not something that a pattern can fill in. Use ${known}.`);
  }
  if (!/[{}]/.test(pattern.replace(FIELD, ''))) return pattern;
  throw new IntrayError('usage', `The pattern ${pattern} has a brace without its partner. Write a field as in {date}.`);
}

function fieldNamed(typed: string): keyof PatternValues | undefined {
  return PATTERN_FIELDS.find((field) => field === typed.trim().toLowerCase());
}

function filled(pattern: string, values: PatternValues): string {
  let hasGap = false;
  const text = pattern.replace(FIELD, (_, typed: string) => {
    const value = values[fieldNamed(typed) ?? 'name'];
    hasGap ||= value === '';
    return value;
  });
  // What stood between fields goes with the one that is missing, as a loose file's sender is.
  return (hasGap ? text.replace(/(\s[_,–-])\s+[_,–-](?=\s)/g, '$1').replace(LOOSE_ENDS, '') : text)
    .replace(/\s+/g, ' ')
    .trim();
}

/** Safe as part of a name, and empty if nothing is left of it. */
function tidied(value: string, maxLength: number): string {
  // The underscore stands for the rest of the name, so that `Con` or `..` is not judged as a whole one.
  return safeName(`_${value}`, { maxLength: maxLength + 1, isFolder: true })
    .slice(1)
    .trim();
}

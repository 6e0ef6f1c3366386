import { IntrayError } from '../../contract/failure.ts';
import type { NewRule } from '../../contract/rules.ts';
import { checkNarrows } from '../catalogue/search/selected.ts';
import { checkFolderPattern, checkNamePattern } from '../filing/patterns.ts';
import { parseLabel, parseTag } from '../filing/typed-names.ts';
import { destinationFolder } from '../storage/edits/destination.ts';
import type { Library } from '../storage/library.ts';

/** Gives a rule as it is stored, or says what is wrong with it. It does not look at the folder for copies. */
export function checkedRule(rule: NewRule): NewRule {
  const checked = { ...checkedActions(rule), name: parseLabel(rule.name, "A rule's name") };
  if (checked.to || checked.namePattern || checked.tags.length > 0 || checked.copyTo !== null) return checked;
  throw new IntrayError('usage', 'The rule would do nothing. Give it a folder, a name, a tag or a place for copies.');
}

/** The same for one that is still being written, and may have no name or action yet. */
export function checkedActions(rule: NewRule): NewRule {
  if (rule.attachments && rule.copyTo === null) {
    throw new IntrayError('usage', 'Choosing attachments only says what to copy. Give a folder to copy them to.');
  }
  return {
    ...rule,
    query: checkNarrows(rule.query),
    to: rule.to === null ? null : checkFolderPattern(rule.to),
    namePattern: rule.namePattern === null ? null : checkNamePattern(rule.namePattern),
    tags: [...new Set(rule.tags.map(parseTag))],
  };
}

/** Throws if the part of its folder that is the same for every input cannot hold items. */
export function checkDestination(library: Library, { to }: NewRule): void {
  const fixed = to?.replace(/(^|\/)[^/]*\{.*/s, '');
  if (fixed) destinationFolder(library, fixed);
}

// Works out what rules would do. Nothing here changes anything.

import { join, posix } from 'node:path';
import type { Item } from '../../contract/item.ts';
import type { NewRule, RuleAction } from '../../contract/rules.ts';
import { attachmentsOf, idsLessSignatures, provenanceOf } from '../catalogue/attachments.ts';
import { choose } from '../catalogue/chosen.ts';
import { tagKey } from '../catalogue/organising/labels.ts';
import { pathKey } from '../catalogue/paths.ts';
import type { Mask } from '../catalogue/search/mask.ts';
import { takenBy } from '../catalogue/search/selected.ts';
import { MAX_PATH_LENGTH, safeName } from '../filing/names.ts';
import { folderFrom, nameFrom, type PatternValues, PLAIN_NAME, valuesOf } from '../filing/patterns.ts';
import { isOfType } from '../saving/choose.ts';
import type { Library } from '../storage/library.ts';

export type PlannedRule = NewRule & { id: string };

/** What one rule matches, parents first. */
export interface Match {
  rule: PlannedRule;
  ids: string[];
}

export type Step = RuleAction & { ruleId: string };

/** Runs each rule's search once, so every rule sees the library as it was before any of them acted. */
export class Matcher {
  readonly #masks: Map<PlannedRule, Mask>;

  constructor(
    private readonly library: Library,
    rules: PlannedRule[],
  ) {
    const { catalogue } = library;
    this.#masks = catalogue.snapshot(() => new Map(rules.map((rule) => [rule, takenBy(catalogue, rule.query)])));
  }

  /** What the rules match among the items with these numbers, in the order of the rules. */
  among(numbers: number[]): Match[] {
    return [...this.#masks].flatMap(([rule, mask]) => {
      const matched = numbers.filter((number) => mask.has(number));
      return matched.length > 0 ? { rule, ids: [...idsLessSignatures(this.library.catalogue, matched)] } : [];
    });
  }

  /** All that a rule matches, oldest first. */
  idsFor(rule: PlannedRule): Iterable<string> {
    return idsLessSignatures(this.library.catalogue, this.#masks.get(rule) ?? []);
  }
}

/** The top-level item, or the message of a mailbox, that an item is or came in. */
export function inputOf(library: Library, item: Item): Item {
  const parent = item.parentId === null ? undefined : library.items.get(item.parentId);
  return !parent || parent.kind === 'mailbox' ? item : inputOf(library, parent);
}

/**
 * What rules do about their matches within one input, less what is so already. The first rule that moves or renames
 * something wins. With `refiles`, an input that a rule has filed before may move again.
 */
export function planSteps(library: Library, matches: Match[], { refiles }: { refiles: boolean }): Step[] {
  const steps: Step[] = [];
  const renamed = new Set<string>();
  let isFiled = false;
  for (const { rule, ids } of matches) {
    const items = ids.map((id) => library.items.get(id));
    const add = (action: Step['action'], { id, path }: Item, to: string): unknown =>
      steps.push({ ruleId: rule.id, rule: rule.name, action, id, path, to });

    for (const item of items) {
      for (const tag of rule.tags) if (!item.tags.map(tagKey).includes(tagKey(tag))) add('tag', item, tag);
      if (rule.namePattern === null || rule.copyTo !== null || item.renamedTo || renamed.has(item.id)) continue;
      renamed.add(item.id);
      const name = nameFor(library, rule, item);
      if (name !== posix.basename(item.path)) add('rename', item, name);
    }
    if (rule.copyTo !== null) {
      for (const item of filesToCopy(library, rule, items))
        add('copy', item, join(rule.copyTo, nameFor(library, rule, item)));
    }
    if (rule.to !== null && items[0] && !isFiled) {
      isFiled = true;
      const input = inputOf(library, items[0]);
      const folder = folderFrom(rule.to, valuesFor(library, items[0]));
      if (mayMove(library, input, folder, refiles)) add('move', input, folder);
    }
  }
  return steps;
}

export function nameFor(library: Library, rule: NewRule, item: Item): string {
  const name = nameFrom(rule.namePattern ?? PLAIN_NAME, item, valuesFor(library, item));
  return safeName(name, { maxLength: MAX_PATH_LENGTH });
}

/** `{name}` is the sender's, so that applying a rule twice does not put the date in front twice. */
function valuesFor(library: Library, item: Item): PatternValues {
  return valuesOf(item, provenanceOf(library.catalogue, item.id), item.name);
}

function filesToCopy(library: Library, { attachments }: NewRule, matched: Item[]): Item[] {
  if (attachments === null) return matched;
  const ids = matched.map(({ id }) => id);
  return [...attachmentsOf(library.catalogue, choose(library.catalogue, ids))]
    .filter((file) => !file.isSignatureImage && isOfType(file, attachments))
    .map(({ id }) => library.items.get(id));
}

/** A message cannot leave its mailbox, and does not take the mailbox along. */
function mayMove(library: Library, input: Item, folder: string, refiles: boolean): boolean {
  const { home, filedBy } = library.catalogue.folders.placeOf(input.id);
  const isFree = filedBy === null || (refiles && filedBy === 'rule');
  return input.parentId === null && isFree && pathKey(home ?? '') !== pathKey(folder);
}

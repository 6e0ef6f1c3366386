import { basename } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { NewRule, Rule } from '../../contract/rules.ts';
import {
  checkNameIsFree,
  deleteRule,
  findRule,
  insertRule,
  isSameName,
  listRules,
  swapRules,
  updateRule,
} from '../catalogue/organising/rules.ts';
import { safeName } from '../filing/names.ts';
import { checkDestination, checkedActions, checkedRule } from '../rules/check.ts';
import { makeCopies } from '../rules/copies.ts';
import { runOnNewInputs } from '../rules/new-inputs.ts';
import { RuleRun } from '../rules/run.ts';
import { applyToStored, previewRule, rehearseOnStored } from '../rules/stored-items.ts';
import { prepareFolder } from '../saving/copy-folder.ts';
import { readPendingText } from '../text/read-pending.ts';
import type { Context, Handlers } from './context.ts';
import { reportingTo } from './run-rules.ts';

const LONGEST_NAME = 50;
const EVERYTHING = { withFailed: true };

export const handlers = {
  rules: (_, { library }) => listRules(library.catalogue),

  'add-rule': addRule,

  async 'edit-rule'({ id, ...given }, { library }) {
    const [before, rule] = [findRule(library.catalogue, id), checkedRule(given)];
    checkNameIsFree(library.catalogue, rule.name, id);
    checkDestination(library, rule);
    // A share that is away must not stand in the way of a change to something else.
    const isSameFolder = rule.copyTo === before.copyTo;
    const copyTo = rule.copyTo === null || isSameFolder ? rule.copyTo : await prepareFolder(library, rule.copyTo);
    return library.write(({ writer }) => {
      writer.note('rule-edited', id);
      return updateRule(library.catalogue, id, { ...rule, copyTo });
    });
  },

  'move-rule': ({ rule, direction }, { library }) =>
    library.write(({ writer }) => {
      const [{ id }, rules] = [findRule(library.catalogue, rule), listRules(library.catalogue)];
      const neighbour = rules[rules.findIndex((other) => other.id === id) + (direction === 'up' ? -1 : 1)];
      if (!neighbour) return;
      swapRules(library.catalogue, id, neighbour.id);
      writer.note('rule-moved', id);
    }),

  async 'keep-save-as-rule'(choice, context) {
    const rules = listRules(context.library.catalogue);
    const same = rules.find((rule) => isDeepStrictEqual(rule, { ...rule, ...choice }));
    const name = `Save in ${basename(choice.copyTo) || choice.copyTo}`;
    for (let counter = 1; !same; counter += 1) {
      const candidate = safeName(name, { maxLength: LONGEST_NAME, counter, isFolder: true });
      if (rules.some((rule) => isSameName(rule.name, candidate))) continue;
      return addRule({ ...choice, name: candidate, to: null, tags: [] }, context);
    }
    return same;
  },

  'remove-rule': (idOrName, { library }) =>
    library.write(({ writer }) => {
      const rule = findRule(library.catalogue, idOrName);
      deleteRule(library.catalogue, rule.id);
      writer.note('rule-removed', rule.id);
      return rule;
    }),

  'preview-rule'(given, { library, signal }) {
    if (typeof given === 'string') return previewRule(library, findRule(library.catalogue, given), signal);
    const { id = '', copies, ...draft } = given;
    return previewRule(library, { ...checkedActions({ ...draft, copyTo: copies ? '.' : null }), id }, signal);
  },

  async 'apply-rules'({ rule, dryRun }, context) {
    const { library } = context;
    const ruleId = rule === undefined ? undefined : findRule(library.catalogue, rule).id;
    const run = new RuleRun(library, reportingTo(context));
    if (dryRun) {
      await rehearseOnStored(run, ruleId);
    } else {
      // So that the background does not make its copies, which would then be missing from the summary.
      await context.whileStoring(async () => {
        await readPendingText(library, context.job);
        await runOnNewInputs(run, EVERYTHING);
        await applyToStored(run, ruleId);
        await makeCopies(run, EVERYTHING);
      });
    }
    return run.summary;
  },
} satisfies Partial<Handlers>;

async function addRule(given: NewRule, { shared }: Context): Promise<Rule> {
  const rule = checkedRule(given);
  const library = shared.library({ create: true });
  checkNameIsFree(library.catalogue, rule.name);
  checkDestination(library, rule);
  // Last, since it may make the folder.
  const copyTo = rule.copyTo === null ? null : await prepareFolder(library, rule.copyTo);
  return library.write(({ writer }) => {
    const added = insertRule(library.catalogue, { ...rule, copyTo });
    writer.note('rule-added', added.id);
    return added;
  });
}

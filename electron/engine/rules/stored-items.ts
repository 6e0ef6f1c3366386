// Rules on what is stored already.

import { basename, dirname } from 'node:path';
import { titleOf } from '../../contract/item.ts';
import type { RulePreview } from '../../contract/rules.ts';
import { numbersOfInput } from '../catalogue/organising/rule-queue.ts';
import { listRules } from '../catalogue/organising/rules.ts';
import { identityOf } from '../saving/choose.ts';
import { CopyFolder } from '../saving/copy-folder.ts';
import type { Library } from '../storage/library.ts';
import { inputOf, Matcher, type PlannedRule, planSteps, type Step } from './plan.ts';
import type { RuleRun, Turn } from './run.ts';

const PREVIEWED_MATCHES = 50;

/** Applies one rule, or all. An earlier rule still wins a move or a rename, even if it is not applied now. */
export async function applyToStored(run: RuleRun, ruleId: string | undefined): Promise<void> {
  await run.take(await turnsFor(run, ruleId));
}

/** Reports what `applyToStored` would do. */
export async function rehearseOnStored(run: RuleRun, ruleId: string | undefined): Promise<void> {
  const folders = new Map<string, CopyFolder | undefined>();
  const copied = new Set<string>();

  async function isNewCopy({ id, to }: Step): Promise<boolean> {
    const [item, path] = [run.library.items.get(id), dirname(to)];
    if (copied.has(path + identityOf(item))) return false;
    copied.add(path + identityOf(item));
    // A folder that is away has none of them.
    if (!folders.has(path))
      folders.set(path, await CopyFolder.look(run.library, path, run.progress).catch(() => undefined));
    return (await folders.get(path)?.find(item, basename(to))) === undefined;
  }

  for (const turn of await turnsFor(run, ruleId)) {
    for (const step of turn.plan()) if (step.action !== 'copy' || (await isNewCopy(step))) run.report(step);
    await run.progress.advance();
  }
}

/** A rule that is not added yet comes after all others. */
export function previewRule(library: Library, rule: PlannedRule): RulePreview {
  const stored = listRules(library.catalogue);
  const place = stored.findIndex(({ id }) => id === rule.id);
  const matcher = new Matcher(library, [...(place < 0 ? stored : stored.slice(0, place)), rule]);
  const ids = matcher.idsFor(rule);
  const matches = ids
    .slice(-PREVIEWED_MATCHES)
    .reverse()
    .map((id) => {
      const item = library.items.get(id);
      const earlier = matcher.among(numbersOfInput(library.catalogue, inputOf(library, item).id));
      const steps = planSteps(library, [...earlier.filter((match) => match.rule !== rule), { rule, ids: [id] }], {
        refiles: true,
      });
      const actions = steps
        .filter(({ ruleId }) => ruleId === rule.id)
        .map(({ action, to }) => ({ action, to: action === 'copy' ? basename(to) : to }));
      return { id, title: titleOf(item), actions };
    });
  return { total: ids.length, matches };
}

async function turnsFor(run: RuleRun, ruleId: string | undefined): Promise<Turn[]> {
  const { library } = run;
  const rules = listRules(library.catalogue);
  const isApplied = (id: string): boolean => ruleId === undefined || id === ruleId;
  const matcher = new Matcher(library, rules);
  const inputs = new Set<string>();
  for (const rule of rules.filter(({ id }) => isApplied(id))) {
    for (const id of matcher.idsFor(rule)) {
      const item = library.items.find(id);
      if (item) inputs.add(inputOf(library, item).id);
      await run.progress.advance();
    }
  }
  return [...inputs].map((id) => ({
    id,
    plan: () =>
      planSteps(library, matcher.among(numbersOfInput(library.catalogue, id)), { refiles: true }).filter((step) =>
        isApplied(step.ruleId),
      ),
    onFailure: ({ message }) =>
      run.fail(`The rules could not run on ${library.items.find(id)?.name ?? id}. ${message}`),
  }));
}

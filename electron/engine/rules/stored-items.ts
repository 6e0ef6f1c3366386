// Rules on what is stored already.

import { basename, dirname } from 'node:path';
import { type Item, titleOf } from '../../contract/item.ts';
import type { RulePreview } from '../../contract/rules.ts';
import { choose, idsIn } from '../catalogue/chosen.ts';
import { numbersOfInput } from '../catalogue/organising/rule-queue.ts';
import { listRules } from '../catalogue/organising/rules.ts';
import { emptyMask } from '../catalogue/search/read-mask.ts';
import { ScratchMap } from '../catalogue/sqlite/scratch-map.ts';
import { JobProgress } from '../job-progress.ts';
import { identityOf } from '../saving/choose.ts';
import { CopyFolder } from '../saving/copy-folder.ts';
import type { Library } from '../storage/library.ts';
import { inputOf, type Match, Matcher, type PlannedRule, planSteps, type Step } from './plan.ts';
import type { RuleRun, Turn } from './run.ts';

const PREVIEWED_MATCHES = 50;

/** Applies one rule, or all. An earlier rule still wins a move or a rename, even if it is not applied now. */
export async function applyToStored(run: RuleRun, ruleId: string | undefined): Promise<void> {
  await run.take(await turnsFor(run, ruleId));
}

/** Reports what `applyToStored` would do. */
export async function rehearseOnStored(run: RuleRun, ruleId: string | undefined): Promise<void> {
  const folders = new Map<string, CopyFolder | undefined>();
  const copied = new ScratchMap<null>();

  async function isNewCopy({ id, to }: Step): Promise<boolean> {
    const [item, path] = [run.library.items.get(id), dirname(to)];
    if (!copied.add(path + identityOf(item), null)) return false;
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
export async function previewRule(library: Library, rule: PlannedRule, signal: AbortSignal): Promise<RulePreview> {
  const progress = JobProgress.unreported(signal);
  const stored = listRules(library.catalogue);
  const place = stored.findIndex(({ id }) => id === rule.id);
  const matcher = new Matcher(library, [...(place < 0 ? stored : stored.slice(0, place)), rule]);
  const latest: string[] = [];
  let total = 0;
  for (const id of matcher.idsFor(rule)) {
    total += 1;
    if (latest.unshift(id) > PREVIEWED_MATCHES) latest.pop();
    await progress.advance();
  }
  const matches = library.catalogue.snapshot(() =>
    Array.from(library.items.findEach(latest), (item) => previewMatch(library, matcher, rule, item)),
  );
  return { total, matches };
}

function previewMatch(
  library: Library,
  matcher: Matcher,
  rule: PlannedRule,
  item: Item,
): RulePreview['matches'][number] {
  const all = matcher.among(numbersOfInput(library.catalogue, inputOf(library, item).id));
  const matches = [...all.filter((match) => match.rule !== rule), { rule, ids: [item.id] }];
  const actions = planSteps(library, matches, { refiles: true })
    .filter(({ ruleId }) => ruleId === rule.id)
    .map(({ action, to }) => ({ action, to: action === 'copy' ? basename(to) : to }));
  return { id: item.id, title: titleOf(item), actions };
}

async function turnsFor(run: RuleRun, ruleId: string | undefined): Promise<Iterable<Turn>> {
  const { library } = run;
  const rules = listRules(library.catalogue);
  const isApplied = (id: string): boolean => ruleId === undefined || id === ruleId;
  const matcher = new Matcher(library, rules);
  const inputs = emptyMask(library.catalogue);
  for (const rule of rules.filter(({ id }) => isApplied(id))) {
    for (const id of matcher.idsFor(rule)) {
      const item = library.items.find(id);
      if (item) choose(library.catalogue, [inputOf(library, item).id], inputs);
      await run.progress.advance();
    }
  }

  function* turns(): Generator<Turn> {
    for (const id of idsIn(library.catalogue, inputs)) {
      const matches = (): Match[] => matcher.among(numbersOfInput(library.catalogue, id));
      yield {
        id,
        plan: () => planSteps(library, matches(), { refiles: true }).filter((step) => isApplied(step.ruleId)),
        onFailure: ({ message }) =>
          run.fail(`The rules could not run on ${library.items.find(id)?.name ?? id}. ${message}`),
      };
    }
  }
  return turns();
}

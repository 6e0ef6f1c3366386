// Apart from the other operations on rules, since this follows every `add`, and most often has nothing to do.

import { noRuleActions } from '../../contract/wording.ts';
import { RuleQueue } from '../catalogue/organising/rule-queue.ts';
import type { RunOptions } from '../rules/run.ts';
import type { Context, Handlers } from './context.ts';

export const handlers = {
  async 'run-rules'(_, context) {
    const scope = { withFailed: true };
    const queue = new RuleQueue(context.library.catalogue);
    if (!queue.has('inputs', scope) && !queue.has('copies', scope)) return noRuleActions();
    const run = new (await import('../rules/run.ts')).RuleRun(context.library, reportingTo(context));
    await (await import('../rules/new-inputs.ts')).runOnNewInputs(run, scope);
    await (await import('../rules/copies.ts')).makeCopies(run, scope);
    return run.summary;
  },
} satisfies Partial<Handlers>;

export function reportingTo({ job, report }: Context): RunOptions & { signal: AbortSignal } {
  return {
    ...job,
    onAction: (action) => report({ type: 'rule', action }),
    onTrouble: (text) => report({ type: 'notice', text, isTrouble: true }),
  };
}

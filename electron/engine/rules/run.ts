import { codeOf, type Failure } from '../../contract/failure.ts';
import type { RuleAction, RuleSummary } from '../../contract/rules.ts';
import { noRuleActions } from '../../contract/wording.ts';
import { RuleQueue } from '../catalogue/organising/rule-queue.ts';
import { inGroups } from '../groups.ts';
import { type JobOptions, JobProgress } from '../job-progress.ts';
import { tagItems } from '../storage/edits/labels.ts';
import { moveItems } from '../storage/edits/move.ts';
import { renameItem } from '../storage/edits/rename.ts';
import type { Library, Write } from '../storage/library.ts';
import { toFailure } from '../system-errors.ts';
import type { Step } from './plan.ts';

const INPUTS_A_WRITE = 100;

export interface RunOptions extends JobOptions {
  onAction(action: RuleAction): void;
  /** A sentence on something that failed. */
  onTrouble(text: string): void;
}

/** One input's turn. `plan` runs under the write lock. */
export interface Turn {
  id: string;
  plan(): Step[];
  onFailure(failure: Failure): void;
}

/** One pass of the rules over some inputs, with what it has done so far. */
export class RuleRun {
  readonly summary: RuleSummary = noRuleActions();
  readonly queue: RuleQueue;
  readonly progress: JobProgress;

  constructor(
    readonly library: Library,
    readonly options: RunOptions,
  ) {
    this.queue = new RuleQueue(library.catalogue);
    this.progress = new JobProgress('Rules', options);
  }

  /** Each input gets all its steps or none, and one that fails holds up no other. Copies are only queued. */
  async take(turns: Iterable<Turn>): Promise<void> {
    for (const group of inGroups(turns, INPUTS_A_WRITE)) await this.#takeTogether(group);
  }

  report({ rule, action, id, path, to }: RuleAction): void {
    this.summary[action] += 1;
    this.options.onAction({ rule, action, id, path, to });
  }

  fail(text: string, count = 1): void {
    this.summary.failed += count;
    this.options.onTrouble(text);
  }

  async #takeTogether(turns: Turn[]): Promise<void> {
    await this.progress.advance();
    let taken: Step[] = [];
    try {
      taken = this.library.write((write) => turns.flatMap((turn) => this.#carryOut(write, turn.plan())));
    } catch (error) {
      // No input is to blame for these.
      if (codeOf(error).startsWith('SQLITE_')) throw error;
      const [only] = turns;
      if (turns.length > 1) for (const turn of turns) await this.#takeTogether([turn]);
      else only?.onFailure(toFailure(error, 'change it'));
    }
    for (const step of taken) this.report(step);
  }

  /** Parts are renamed before the folder that holds them, and that before it moves. */
  #carryOut(write: Write, steps: Step[]): Step[] {
    const { library } = this;
    const all = (action: Step['action']): Step[] => steps.filter((step) => step.action === action);
    for (const { ruleId, id } of all('copy')) this.queue.addCopy(ruleId, id);
    const depthOf = ({ id }: Step): number => library.items.depthBelow(library.items.get(id));
    const renames = all('rename').sort((first, second) => depthOf(second) - depthOf(first));
    return [
      ...all('tag').filter(({ id, to }) => tagItems(library, write, [id], { add: [to] }).length > 0),
      ...renames.filter(({ id, to }) => renameItem(library, write, id, to).length > 0),
      ...all('move').filter(({ id, to }) => moveItems(library, write, [id], to, 'rule').length > 0),
    ];
  }
}

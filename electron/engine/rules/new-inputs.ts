import type { Failure } from '../../contract/failure.ts';
import { listRules } from '../catalogue/organising/rules.ts';
import { waitingScansAmong } from '../catalogue/scans/deferred.ts';
import { Matcher } from './plan.ts';
import type { RuleRun, Turn } from './run.ts';
import { planAroundScans, type ReadyInput } from './scans.ts';

/** Runs the rules on each new input whose text has been read. It leaves the queue in the write that does its steps. */
export async function runOnNewInputs(run: RuleRun, scope: { withFailed: boolean }): Promise<void> {
  const { library, queue } = run;

  function turnOf(ready: ReadyInput, matcher: Matcher): Turn {
    const { id } = ready.input;
    return {
      id,
      plan: () => (queue.takeInput(id, ready.parts) ? planAroundScans(library, matcher, ready) : []),
      onFailure({ message }: Failure) {
        library.write(() => queue.failInput(id));
        run.fail(`The rules could not run on ${library.items.find(id)?.name ?? id}, and will try again. ${message}`);
      },
    };
  }

  for (let page = queue.inputsAfter(0, scope); page.length > 0; ) {
    const ready = page.flatMap((input) => {
      const parts = queue.partsIfRead(input);
      return parts ? { input, parts, waitingScans: waitingScansAmong(library.catalogue, parts) } : [];
    });
    if (ready.length > 0) {
      const matcher = new Matcher(library, listRules(library.catalogue));
      await run.take(ready.map((input) => turnOf(input, matcher)));
    }
    await run.progress.advance();
    page = queue.inputsAfter(page.at(-1)?.number ?? 0, scope);
  }
}

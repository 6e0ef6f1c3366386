import { basename } from 'node:path';
import { codeOf } from '../../contract/failure.ts';
import type { AddResult, OperationReport } from '../../contract/operations.ts';

const CRASHES_WITHOUT_SUSPECT = 3;

/** Adds the inputs at `paths`, less those in `skip`. It rejects with `crashed` when the engine dies. */
export type AddBatch = (paths: string[], skip: string[], onReport: (report: OperationReport) => void) => Promise<void>;

/**
 * Sees a batch through the engine's death. If one input was under way, it fails by name. If several were, each is tried
 * once more, alone. Then the rest of the batch goes on.
 */
export async function addWithCrashRetry(
  paths: string[],
  add: AddBatch,
  onReport: (report: OperationReport) => void,
): Promise<void> {
  const finished = new Set<string>();

  function follow(report: OperationReport): void {
    if (report.type === 'result') finished.add(report.result.source);
    onReport(report);
  }

  /** Returns null on success, else the inputs that were under way at the crash. */
  async function attempt(attempted: string[], skip: string[], mayCrash = true): Promise<string[] | null> {
    const started: string[] = [];
    try {
      await add(attempted, skip, (report) => {
        if (report.type === 'started') started.push(report.source);
        follow(report);
      });
      return null;
    } catch (error) {
      if (codeOf(error) !== 'crashed' || !mayCrash) throw error;
      return started.filter((source) => !finished.has(source));
    }
  }

  for (let unexplained = 0; ; ) {
    const suspects = await attempt(paths, [...finished], unexplained + 1 < CRASHES_WITHOUT_SUSPECT);
    if (!suspects) return;
    if (suspects.length === 0) unexplained += 1;
    for (const source of suspects) {
      if (suspects.length > 1) await attempt([source], []);
      if (!finished.has(source)) follow({ type: 'result', result: crashResult(source) });
    }
  }
}

export function crashResult(source: string): AddResult {
  const message = `Intray’s engine stopped while storing ${basename(source)} and was restarted. Try the file again; if that fails too, put it in a ZIP and add that.`;
  return { source, outcome: 'failed', error: { code: 'crashed', message } };
}

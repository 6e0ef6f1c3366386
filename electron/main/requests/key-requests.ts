import { type Failure, IntrayError } from '../../contract/failure.ts';
import type { ArgumentOf } from '../../contract/ipc.ts';
import type { OperationReport } from '../../contract/operations.ts';
import { toFailure } from '../../engine/system-errors.ts';
import type { Services } from '../app-state.ts';
import type { MainHandlers } from './router.ts';

/** Requests about locked items and the keys that open them. */
export function keyRequests({ engine, activity, keys, watched, settings }: Services) {
  /** Failures go back to the dialog, where the key can be corrected, and not to the activity list. */
  async function unlock({ ids, secret, rememberAs }: ArgumentOf<'unlock'>): Promise<string[]> {
    if (rememberAs) await keys.assertCanRemember(rememberAs);
    const opened: string[] = [];
    let failure: Failure | undefined;

    await activity.run({ title: 'Unlocking', subject: 'Unlock', dialog: 'unlock' }, async (job) => {
      const onReport = (report: OperationReport): void => {
        job.follow(report);
        if (report.type !== 'result') return;
        if (report.result.outcome === 'failed') failure ??= report.result.error;
        else {
          opened.push(report.result.id);
          activity.recordResult(report);
        }
      };
      await engine
        .call('unlock', { ids, secret, noUnpack: !settings.value.unpackArchives }, { signal: job.signal, onReport })
        .catch((error) => {
          failure = toFailure(error, 'unlock');
        });
    });

    if (opened.length === 0)
      throw new IntrayError(failure?.code ?? 'not-found', failure?.message ?? 'Nothing is locked.');
    if (rememberAs) {
      await keys.remember(rememberAs, secret);
      watched.restart();
    }
    return opened;
  }

  return {
    unlock,
    'key-ring': () => keys.describe(),
    'forget-key'(name) {
      keys.forget(name);
      watched.restart();
    },
  } satisfies Partial<MainHandlers>;
}

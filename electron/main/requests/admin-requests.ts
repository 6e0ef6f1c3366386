import { IntrayError } from '../../contract/failure.ts';
import { describeRebuild } from '../../contract/wording.ts';
import type { Services } from '../app-state.ts';
import { FindingList } from '../jobs/finding-list.ts';
import { chooseFolder, confirm } from '../window/dialogs.ts';
import type { MainHandlers } from './router.ts';

/** Requests that check or repair the library, or connect it to folders. */
export function adminRequests({ page, engine, activity, watched }: Services) {
  function verify(): Promise<void> {
    return activity.run({ title: 'Verifying the library', subject: 'Verify', retry: { run: verify } }, async (job) => {
      const findings = new FindingList(job);
      const { files } = await engine.call('verify', undefined, findings.callOptions);
      page.send('verified', { files, findings: findings.first, findingCount: findings.count });
    });
  }

  async function rebuild(): Promise<void> {
    const question = {
      message: 'Rebuild the catalogue?',
      detail:
        'Every file in the library folder that Intray does not know becomes an item. No file is moved or changed.',
      proceed: 'Rebuild',
    };
    if (engine.state.status === 'ready' && !(await confirm(page.window, question))) return;
    if (activity.isBusy) throw new IntrayError('refused', 'Wait for the running jobs, then rebuild the catalogue.');
    await activity.run({ title: 'Rebuilding the catalogue', subject: 'Rebuild' }, async (job) => {
      activity.record({
        outcome: 'done',
        title: 'Rebuild',
        detail: describeRebuild(await engine.rebuild(job.callOptions)),
      });
    });
  }

  return {
    verify,
    rebuild,
    async 'watch-folder'() {
      const folder = await chooseFolder(page.window, 'Choose a folder to watch');
      if (folder) await watched.add(folder);
    },
    'unwatch-folder': (folder) => watched.remove(folder),
  } satisfies Partial<MainHandlers>;
}

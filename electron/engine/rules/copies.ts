import type { Rule } from '../../contract/rules.ts';
import { counted } from '../../contract/wording.ts';
import { filesIn, idsIn } from '../catalogue/chosen.ts';
import { listRules } from '../catalogue/organising/rules.ts';
import type { Mask } from '../catalogue/search/mask.ts';
import { CopyFolder, prepareFolder } from '../saving/copy-folder.ts';
import { FileFault } from '../storage/stored-files.ts';
import { toFailure } from '../system-errors.ts';
import { nameFor } from './plan.ts';
import type { RuleRun } from './run.ts';

/**
 * Makes the copies that rules have queued. Each leaves the queue only once it is in its folder. If a kill comes between,
 * the next run finds it there and does not make another.
 */
export async function makeCopies(run: RuleRun, scope: { withFailed: boolean }): Promise<void> {
  for (const rule of listRules(run.library.catalogue)) {
    if (rule.copyTo === null) continue;
    const left = run.queue.copiesOf(rule.id, scope);
    if (left.size > 0) await copyAll(run, rule, rule.copyTo, left);
  }
}

async function copyAll(run: RuleRun, rule: Rule, path: string, left: Mask): Promise<void> {
  const { library, queue, progress } = run;

  function fail(ids: Iterable<string>, count: number, error: unknown): void {
    run.options.signal?.throwIfAborted();
    const { message } = toFailure(error, 'write there');
    const what = `${counted(count, 'file')} to ${path}`;
    run.fail(`The rule ${rule.name} could not copy ${what}, and will try again. ${message}`, count);
    library.write(() => {
      for (const id of ids) queue.failCopy(rule.id, id);
    });
  }

  async function copy(folder: CopyFolder, id: string): Promise<void> {
    if (!queue.hasCopy(rule.id, id)) return;
    const item = library.items.get(id);
    const copied = await folder.copy(item, nameFor(library, rule, item));
    library.write(({ writer }) => {
      queue.finishCopy(rule.id, id);
      if (copied.outcome === 'saved') writer.note('exported', id);
    });
    if (copied.outcome === 'saved')
      run.report({ rule: rule.name, action: 'copy', id, path: item.path, to: copied.path });
  }

  let folder: CopyFolder | undefined;
  try {
    await progress.startOn(filesIn(library.catalogue, left));
    // It is never made here: where a share is not connected, that would put the copies on this computer unnoticed.
    folder = await CopyFolder.open(library, await prepareFolder(library, path, { create: false }), progress);
    for (const { id, number } of filesIn(library.catalogue, left)) {
      await copy(folder, id).catch((error) =>
        error instanceof FileFault ? fail([id], 1, error) : Promise.reject(error),
      );
      left.delete(number);
    }
  } catch (error) {
    fail(idsIn(library.catalogue, left), left.size, error);
  } finally {
    await folder?.close();
  }
}

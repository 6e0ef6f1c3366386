import type { Rule } from '../../contract/rules.ts';
import { counted } from '../../contract/wording.ts';
import { listRules } from '../catalogue/organising/rules.ts';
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
    const ids = run.queue.copiesOf(rule.id, scope);
    if (rule.copyTo !== null && ids.length > 0) await copyAll(run, rule, rule.copyTo, ids);
  }
}

async function copyAll(run: RuleRun, rule: Rule, path: string, ids: string[]): Promise<void> {
  const { library, queue, progress } = run;
  const left = new Set(ids);

  function fail(failed: string[], error: unknown): void {
    run.options.signal?.throwIfAborted();
    const { message } = toFailure(error, 'write there');
    const what = `${counted(failed.length, 'file')} to ${path}`;
    run.fail(`The rule ${rule.name} could not copy ${what}, and will try again. ${message}`, failed.length);
    library.write(() => {
      for (const id of failed) queue.failCopy(rule.id, id);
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
    progress.start(ids.reduce((sum, id) => sum + (library.items.find(id)?.size ?? 0), 0));
    // It is never made here: where a share is not connected, that would put the copies on this computer unnoticed.
    folder = await CopyFolder.open(library, await prepareFolder(library, path, { create: false }), progress);
    for (const id of ids) {
      await copy(folder, id).catch((error) => (error instanceof FileFault ? fail([id], error) : Promise.reject(error)));
      left.delete(id);
    }
  } catch (error) {
    fail([...left], error);
  } finally {
    await folder?.close();
  }
}

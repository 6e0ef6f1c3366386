import type { Holder } from '../../contract/history.ts';
import { counted, describeErasure, describeHolder } from '../../contract/wording.ts';
import type { Services } from '../app-state.ts';
import { confirm } from '../window/dialogs.ts';

const NAMED_HOLDERS = 10;

export async function emptyTrash(services: Services): Promise<void> {
  const question = {
    message: 'Empty the trash?',
    detail: 'Everything in it is deleted for good. This cannot be undone.',
    proceed: 'Empty trash',
  };
  if (await confirm(services.page.window, question)) await erase(services);
}

async function erase(services: Services): Promise<void> {
  const { page, engine, activity } = services;
  let holders: Holder[] = [];
  const retry = { run: () => emptyTrash(services) };
  await activity.run({ title: 'Erasing the trash', subject: 'The trash', retry, canCancel: false }, async (job) => {
    const { deleted, stillIn = [] } = await engine.call('empty-trash', undefined, job.callOptions);
    page.inform(describeErasure(deleted));
    holders = stillIn;
  });
  if (holders.length > 0) await offerToRemove(services, holders);
}

/** They go only as far as the trash, where a person can see what else they hold. */
async function offerToRemove({ page, engine }: Services, holders: Holder[]): Promise<void> {
  const [named, more] = [holders.slice(0, NAMED_HOLDERS).map(describeHolder), holders.length - NAMED_HOLDERS];
  const [them, subject] = [holders.length === 1 ? 'it' : 'them', counted(holders.length, 'stored file')];
  const advice = `Intray never alters a stored file. To erase everything, move ${them} to the trash and empty that again.`;
  const question = {
    message: `What you erased still lies inside ${subject}`,
    detail: [...named, ...(more > 0 ? [`and ${more} more`] : []), '', advice].join('\n'),
    proceed: 'Move to the trash',
    decline: 'Keep',
  };
  if (!(await confirm(page.window, question))) return;
  await engine.call(
    'remove',
    holders.map(({ id }) => id),
  );
  page.inform(`Moved ${subject} to the trash. Empty it to erase ${them}.`);
}

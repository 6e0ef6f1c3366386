import { IntrayError } from '../../../contract/failure.ts';
import type { Message } from '../../../contract/item.ts';
import { withFileContent } from '../../bytes/file-content.ts';
import type { PartSink } from '../../formats/format.ts';
import { recognise } from '../../formats/recognise.ts';
import { logged } from '../../log.ts';
import type { Library } from '../../storage/library.ts';
import { Budget } from './budget.ts';

/** Reads a stored message's headers and body from its file, which is the only place the HTML is kept. */
export async function readStoredMessage(library: Library, id: string): Promise<Message> {
  const item = library.items.get(id);
  const budget = new Budget(item.size);
  let message: Message | undefined;
  const sink: PartSink = {
    mayUseLibraries: item.status === 'ok', // If it needs them, they have read it before.
    describe: (described) => {
      message = described;
    },
    incomplete: () => {},
    add: async ({ bytes }) => {
      const counted = budget.spend(bytes);
      if (!Buffer.isBuffer(counted)) for await (const _ of counted);
    },
  };
  await withFileContent(library.fileOf(item), async (content) => {
    const format = await recognise(content, item);
    // The item's warnings already say what is wrong with it; whatever was read before the fault is shown.
    if (format.kind === 'message')
      await (await format.loadReader())(content, sink).catch(logged('showing mail failed'));
  });
  if (message) return message;
  throw new IntrayError('damaged', `${item.name} cannot be shown here. Try opening it in a mail program.`);
}

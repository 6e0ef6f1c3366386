import { IntrayError } from '../../../contract/failure.ts';
import type { Item, Message } from '../../../contract/item.ts';
import type { Content } from '../../bytes/content.ts';
import { withFileContent } from '../../bytes/file-content.ts';
import type { PartSink } from '../../formats/format.ts';
import { recognise } from '../../formats/recognise.ts';
import { logged } from '../../log.ts';
import type { Library } from '../../storage/library.ts';
import { Budget } from './budget.ts';

/** Reads a stored message's headers and body from its file, which is the only place the HTML is kept. */
export async function readStoredMessage(library: Library, id: string): Promise<Message> {
  const item = library.items.get(id);
  const message = await withFileContent(library.fileOf(item), (content) => readMessage(content, item));
  if (message) return message;
  throw new IntrayError('damaged', `${item.name} cannot be shown here. Try opening it in a mail program.`);
}

/** The same from an item's bytes. Undefined if nothing of it can be read. */
export async function readMessage(
  content: Content,
  item: Pick<Item, 'name' | 'mediaType' | 'status'>,
  wanted: Pick<PartSink, 'envelopeSuffices'> = {},
): Promise<Message | undefined> {
  const budget = new Budget(content.size);
  let message: Message | undefined;
  const sink: PartSink = {
    ...wanted,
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
  const format = await recognise(content, item);
  // The item's warnings already say what is wrong with it; whatever was read before the fault is shown.
  if (format.kind === 'message') await (await format.loadReader())(content, sink).catch(logged('showing mail failed'));
  return message;
}

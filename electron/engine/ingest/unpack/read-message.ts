import { IntrayError } from '../../../contract/failure.ts';
import type { Message } from '../../../contract/message.ts';
import { openFileContent } from '../../bytes/file-content.ts';
import type { PartSink } from '../../formats/format.ts';
import { recognise } from '../../formats/recognise.ts';
import type { Library } from '../../storage/library.ts';
import { Budget } from './budget.ts';

export interface StoredMessage {
  message: Message;
  /** The attachments that the body can refer to, by content id or else by content location. */
  references: { reference: string; itemId: string }[];
}

/** Reads a stored message's headers and body from its file, which is the only place the HTML is kept. */
export async function readStoredMessage(library: Library, id: string): Promise<StoredMessage> {
  const item = library.items.get(id);
  const content = await openFileContent(library.fileOf(item));
  const budget = new Budget(content.size);
  let message: Message | undefined;
  const sink: PartSink = {
    describe: (described) => {
      message = described;
    },
    incomplete: () => {},
    add: async ({ bytes }) => {
      const counted = budget.spend(bytes);
      if (!Buffer.isBuffer(counted)) for await (const _ of counted);
    },
  };
  try {
    const format = await recognise(content, item);
    // The item's warnings already say what is wrong with it; whatever was read before the fault is shown.
    if (format.kind === 'message') await (await format.loadReader())(content, sink).catch(() => {});
  } finally {
    await content.close();
  }
  if (!message)
    throw new IntrayError('damaged', `${item.name} cannot be shown here. Try opening it in a mail program.`);

  const references = library.items.childrenOf(id).flatMap((child) => {
    const reference = library.items.factsOf(child.id).contentId;
    return reference ? [{ reference, itemId: child.id }] : [];
  });
  return { message, references };
}

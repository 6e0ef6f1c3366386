import { readCompoundFile } from '../compound-file/read-compound-file.ts';
import type { MessageReader } from '../format.ts';
import { readWhole } from '../mapi/damage.ts';
import { holdsItem } from './structure.ts';
import { unpackItem } from './unpack-item.ts';

export const readMsg: MessageReader = async (content, sink) => {
  const file = await readWhole(content);
  const { root, fault, isTangled } = readCompoundFile(file);
  // The libraries would give wrong bytes for sectors that are used twice, without noticing.
  const lenient = fault && sink.mayUseLibraries && !isTangled ? await import('./lenient.ts') : undefined;
  const complete = lenient?.completeTreeByCfb(file);
  if (complete) return unpackItem(complete, sink);
  if (!holdsItem(root)) {
    await lenient?.salvageByMsgReader(file, sink);
    throw new Error(fault ?? 'it holds no Outlook item');
  }
  if (fault) sink.incomplete(`Part of this message could not be read: ${fault}.`);
  await unpackItem(root, sink);
};

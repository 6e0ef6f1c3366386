import { readCompoundFile } from '../compound-file/read-compound-file.ts';
import type { MessageReader } from '../format.ts';
import { readWhole } from '../mapi/read-whole.ts';
import { holdsItem } from './structure.ts';
import { unpackItem } from './unpack-item.ts';

export const readMsg: MessageReader = async (content, sink) => {
  const { root, fault } = readCompoundFile(await readWhole(content));
  if (!holdsItem(root)) throw new Error(fault ?? 'it holds no Outlook item');
  if (fault) sink.incomplete(`Part of this message could not be read: ${fault}.`);
  await unpackItem(root, sink);
};

// Runs in a hidden frame with an origin, and so a process, of its own. A file that makes a parser hang or run out of
// memory takes only that process with it.

import { PAGE_ORIGIN } from '../../electron/contract/addresses.ts';
import { type ArgumentOf, type CallName, problemOf, type ReaderReply, type ResultOf } from './calls.ts';

const READERS: { [N in CallName]: (argument: ArgumentOf<N>) => Promise<ResultOf<N>> } = {
  word: async (bytes) => (await import('./word.ts')).readWord(bytes),
  workbook: async ({ bytes, locale }) => (await import('./workbook.ts')).readWorkbook(bytes, locale),
  csv: async (text) => (await import('./csv.ts')).readCsv(text),
  'open-tiff': async (bytes) => (await import('./tiff.ts')).openTiff(bytes),
  'tiff-page': async ({ index, width }) => (await import('./tiff.ts')).drawTiffPage(index, width),
};

async function answer<N extends CallName>(name: N, argument: ArgumentOf<N>): Promise<ReaderReply> {
  try {
    return { result: await READERS[name](argument) };
  } catch (error) {
    return { problem: problemOf(error) };
  }
}

addEventListener('message', async ({ origin, data, ports: [port] }) => {
  if (origin === PAGE_ORIGIN) port?.postMessage(await answer(data.name, data.argument));
});

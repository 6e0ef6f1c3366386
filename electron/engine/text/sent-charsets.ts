import { sha256Of, withFileContent } from '../bytes/file-content.ts';
import type { PartSink } from '../formats/format.ts';
import { recognise } from '../formats/recognise.ts';
import { logged } from '../log.ts';

/** Where to find the header that an attachment came under. It crosses threads. */
export interface Enclosure {
  /** The attachment's. */
  sha256: string;
  message: { path: string; name: string; sha256: string };
}

/** A message's attachments are read one after another, so remembering one message is enough. */
let latest: { sha256: string; charsets: Map<string, string> } | undefined;

/** The character set that a message declares for one of its attachments. Only the message's own file keeps that. */
export async function charsetAsSent(enclosure: Enclosure | undefined): Promise<string | undefined> {
  if (!enclosure) return undefined;
  const { message, sha256 } = enclosure;
  if (latest?.sha256 === message.sha256) return latest.charsets.get(sha256);

  const charsets = new Map<string, string>();
  const sink: PartSink = {
    textSuffices: true,
    describe: () => {},
    incomplete: () => {},
    add: async ({ bytes, charset }) => {
      if (charset) charsets.set(await sha256Of(bytes), charset);
      else if (!Buffer.isBuffer(bytes)) for await (const _ of bytes);
    },
  };
  await withFileContent(message.path, async (content) => {
    const format = await recognise(content, message);
    if (format.kind === 'message') await (await format.loadReader())(content, sink);
    latest = { sha256: message.sha256, charsets };
  }).catch(logged('finding a declared character set failed'));
  return charsets.get(sha256);
}

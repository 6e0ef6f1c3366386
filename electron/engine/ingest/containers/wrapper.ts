import type { Item } from '../../../contract/item.ts';
import type { Content } from '../../bytes/content.ts';
import { withFileContent } from '../../bytes/file-content.ts';
import { TOO_LARGE_TO_UNWRAP } from '../../formats/wrappers/add-file.ts';
import { WRAPPER_HEAD_BYTES, wrapperOf } from '../../formats/wrappers/signs.ts';
import { type Unwrapped, unwrapFile } from '../../formats/wrappers/unwrap-file.ts';
import { LIMITS } from '../../limits.ts';
import { finishingAction, type Opener } from './opener.ts';
import { storePlainCopy } from './plain-copy.ts';

/** Takes the file out of a signed document or a Mac wrapper that came by itself. In mail, the readers do that. */
export const opener: Opener = {
  async open(container) {
    const { library, item } = container;
    const { files, problem } = await withFileContent(library.fileOf(item), (content) => unwrap(item, content));
    for (const { name, mediaType, bytes } of files) {
      await storePlainCopy(container, async (_, spooler) => ({ name, mediaType, spooled: await spooler.spool(bytes) }));
    }
    const warnings = problem ? [problem] : files.flatMap((file) => file.warnings ?? []);
    const status = warnings.length > 0 ? 'partial' : 'ok';
    library.write(({ writer }) =>
      writer.finishContainer(item.id, { status, warnings }, finishingAction(container.options)),
    );
    return true;
  },
};

async function unwrap({ name, mediaType }: Item, content: Content): Promise<Unwrapped> {
  const wrapper = wrapperOf(await content.read(0, WRAPPER_HEAD_BYTES), { name, mediaType });
  if (!wrapper) return { files: [] };
  if (content.size > LIMITS.messageBytesInMemory) return { files: [], problem: TOO_LARGE_TO_UNWRAP };
  const unwrapped = unwrapFile(wrapper, { name, bytes: await content.read(0, content.size) });
  // The header of an AppleDouble pair holds no document.
  return unwrapped.files.every((file) => file.name.endsWith('.rsrc')) ? { ...unwrapped, files: [] } : unwrapped;
}

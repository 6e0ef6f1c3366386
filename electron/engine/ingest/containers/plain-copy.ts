import type { Content } from '../../bytes/content.ts';
import { withFileContent } from '../../bytes/file-content.ts';
import { folderWithin } from '../../filing/arrange.ts';
import type { Committed } from '../commit/committer.ts';
import { Pipeline } from '../pipeline.ts';
import type { Arrival } from '../sources/receive.ts';
import { Spooler } from '../sources/spooled-bytes.ts';
import type { Container } from './opener.ts';

/** Stores what `decrypt` makes of a container's content as its child, beside it. That ends its being locked. */
export function storePlainCopy(
  { library, pool, item, options }: Container,
  decrypt: (content: Content, spooler: Spooler) => Promise<Arrival>,
): Promise<Committed> {
  const { items } = library;
  const pipeline = new Pipeline(library, pool, options);
  return new Promise((resolve, reject) => {
    pipeline
      .put({
        destination: {
          parentId: item.id,
          currentFolder: () => folderWithin(items.get(item.id)),
          findEarlier: (sha256) => items.childrenOf(item.id).filter((child) => child.sha256 === sha256),
        },
        folder: folderWithin(item),
        depth: items.depthBelow(item),
        receive: async ({ spillFolder }) =>
          withFileContent(library.fileOf(item), (content) => decrypt(content, new Spooler(spillFolder))),
        report: async (outcome) => resolve(outcome),
      })
      .then(() => pipeline.finish())
      .catch(reject);
  });
}

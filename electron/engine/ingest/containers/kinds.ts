import type { Item } from '../../../contract/item.ts';
import { isArchive } from '../../../contract/packed.ts';
import type { Content } from '../../bytes/content.ts';
import { isBlob } from '../../crypto/blob-signs.ts';
import { protectionOf } from '../../crypto/documents/signs.ts';
import type { Format } from '../../formats/format.ts';
import { mayBeWrapper } from '../../formats/wrappers/signs.ts';
import type { Library } from '../../storage/library.ts';
import type { Opener } from './opener.ts';

interface Candidate {
  library: Library;
  item: Item;
  content: Content;
  format: Format;
}

interface Kind {
  matches(candidate: Candidate): boolean | Promise<boolean>;
  load(): Promise<{ opener: Opener }>;
}

/** The first that matches counts. Blobs come last, since nothing in their content need show what they are. */
const KINDS: Kind[] = [
  { matches: ({ item }) => item.kind === 'mailbox', load: () => import('./mailbox.ts') },
  { matches: isProtected, load: () => import('./document.ts') },
  { matches: holdsArchive, load: () => import('./archive/archive.ts') },
  { matches: isWrapper, load: () => import('./wrapper.ts') },
  { matches: mayBeBlob, load: () => import('./blob.ts') },
];

/** Undefined for an item that is no container. */
export async function openerFor(candidate: Candidate): Promise<Opener | undefined> {
  for (const kind of KINDS) if (await kind.matches(candidate)) return (await kind.load()).opener;
  return undefined;
}

/** A message is locked when its body is encrypted. */
async function isProtected({ item, content, format }: Candidate): Promise<boolean> {
  if (item.kind === 'message') return item.status === 'locked';
  const protection = await protectionOf(content, format);
  return protection !== undefined && protection !== 'rights';
}

function isWrapper({ library, item }: Candidate): boolean {
  if (item.kind !== 'file' || item.status === 'locked' || !mayBeWrapper(item)) return false;
  return library.items.factsOf(item.id).unfinished || library.items.childrenOf(item.id, 1).length > 0;
}

/** One that is an archive only by its name is told so, once. */
function holdsArchive({ library, item, format }: Candidate): boolean {
  return isArchive(item) && format.kind === 'file' && (format.certain || library.items.factsOf(item.id).unfinished);
}

/** A blob with no header or telling name is stored as an unknown file, and one opened before may be opened again. */
async function mayBeBlob({ library, item, content, format }: Candidate): Promise<boolean> {
  if (item.kind !== 'file') return false;
  return (
    item.status === 'locked' ||
    item.mediaType === 'application/octet-stream' ||
    library.items.childrenOf(item.id, 1).length > 0 ||
    isBlob(item.name, content, format)
  );
}

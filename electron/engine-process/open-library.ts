import { Ingest } from '../engine/ingest/ingest.ts';
import { saveCopies } from '../engine/operations/save-copies.ts';
import { defaultLibraryRoot, Library } from '../engine/storage/library.ts';
import { emptyTrash, removeItems, restoreItems } from '../engine/storage/trash.ts';
import type { EngineEvent, LibraryChoice } from '../main/engine-protocol.ts';
import { addCalls } from './add-calls.ts';
import { adminCalls } from './admin-calls.ts';
import { Background } from './background.ts';
import { browseCalls } from './browse-calls.ts';
import { type CallContext, type CallHandlers, workOptions } from './call-context.ts';

/** The library that this process serves, and all that works on it. */
export class OpenLibrary {
  readonly root: string;
  readonly calls: CallHandlers;
  readonly #library: Library;
  readonly #ingest: Ingest;
  readonly #background: Background;

  constructor({ root = defaultLibraryRoot(), mustExist }: LibraryChoice, emit: (event: EngineEvent) => void) {
    const library = Library.open(root, { mustExist });
    this.root = library.root;
    this.#library = library;
    this.#ingest = new Ingest(library);
    this.#background = new Background(library, emit);
    this.calls = {
      ...browseCalls(library),
      ...addCalls(library, this.#ingest, this.#background),
      ...adminCalls(library, this.#background),
      'start-background': () => this.#background.start(),
      remove: (ids) => removeItems(library, ids),
      restore: (ids) => restoreItems(library, ids),
      'empty-trash': () => emptyTrash(library),
      'save-copies': (job, context) => saveCopies(library, job, context),
    };
  }

  async close(): Promise<void> {
    await Promise.all([this.#background.stop(), this.#ingest.close()]);
    this.#library.close();
  }
}

export async function rebuild({ root = defaultLibraryRoot() }: LibraryChoice, context: CallContext): Promise<number> {
  const { rebuildLibrary } = await import('../engine/maintenance/rebuild/rebuild.ts');
  return (await rebuildLibrary(root, workOptions(context))).catalogued;
}

import { onTestFinished } from 'vitest';
import { bufferContent } from '../../electron/engine/bytes/content.ts';
import { Ingest } from '../../electron/engine/ingest/ingest.ts';
import { streamInput } from '../../electron/engine/ingest/sources/input.ts';
import { Library } from '../../electron/engine/storage/library.ts';
import { Workspace } from './workspace.ts';

/** A library open in the test's own process. `add` takes pairs of a name and bytes, and gives their results. */
export function openLibrary(workspace = new Workspace()) {
  const library = Library.open(workspace.library);
  const ingest = new Ingest(library);
  onTestFinished(async () => {
    await ingest.close();
    library.close();
  });

  async function add(files, options = {}) {
    const results = [];
    const inputs = files.map(([name, bytes]) =>
      streamInput({ name, chunks: bufferContent(Buffer.from(bytes)).chunks() }),
    );
    await ingest.add(inputs, { ...options, onResult: (result) => results.push(result) });
    return results;
  }

  /** Stores one file, and gives its item followed by all that came out of it. */
  async function store(name, bytes) {
    const [result] = await add([[name, bytes]]);
    if (result.outcome !== 'stored') throw new Error(`${name} was not stored: ${JSON.stringify(result)}`);
    return library.items.treeOf(result.id);
  }

  return { workspace, library, ingest, add, store };
}

// Run by filing.bench.ts on a library of unfiled messages, which it leaves in their month. Prints each step's time.
import { Engine } from '../../electron/engine/operations/engine.ts';

const LIST = { text: '', view: 'all', sort: 'date', descending: true, offset: 0, limit: 50 } as const;

async function main(library: string) {
  const engine = new Engine(library);
  const timings: Record<string, number> = {};
  async function timed(step: string, name, argument) {
    const started = performance.now();
    const result = await engine.run(name, argument);
    timings[step] = performance.now() - started;
    return result;
  }

  const ids = await engine.run('search-ids', { ...LIST, view: 'unfiled', limit: Number.MAX_SAFE_INTEGER });
  const moved = await timed('move all', 'move', { ids, to: 'Clients/Acme' });
  if (moved.count !== ids.length) throw new Error('Not every message was moved');
  const renamed = await timed('rename their folder', 'rename-folder', { path: 'Clients', name: 'Customers' });
  await timed('tag all', 'tag', { ids, add: ['paid'] });
  await timed('a level of the tree', 'folders', 'Customers');
  await timed('every folder, for Move to', 'folder-paths', undefined);
  await timed('suggestions', 'suggest-folders', ids.slice(0, 1));
  await timed("a folder's first page", 'search', { ...LIST, folder: 'Customers/Acme' });
  await timed('search in:Acme', 'search', { ...LIST, text: 'in:Acme' });
  await timed('search tag:paid', 'search', { ...LIST, text: 'tag:paid' });
  await engine.run('undo', renamed.undo);
  await timed('undo the move', 'undo', moved.undo);
  await engine.close();
  console.log(JSON.stringify(timings));
}

void main(process.argv[2]);

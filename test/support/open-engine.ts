import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { Engine } from '../../electron/engine/operations/engine.ts';
import { Workspace } from './workspace.ts';

export const EVERYTHING = { text: '', view: 'all', sort: 'name', descending: false, offset: 0, limit: 500 };

/** The engine's operations on a new library, in the test's own process. */
export function openEngine(workspace = new Workspace()) {
  const engine = new Engine(workspace.library);
  onTestFinished(() => engine.close());
  const run = (name, argument?, options?) => engine.run(name, argument, options);
  const item = async (id) => (await run('details', id)).item;
  const items = async () => [...(await run('list', { query: '', allDepths: true }))].reverse();

  /** Gives the results. */
  async function addPaths(sources, filing = {}) {
    const results = [];
    const onReport = (report) => report.type === 'result' && results.push(report.result);
    await run('add', { sources, ...filing }, { onReport });
    return results;
  }

  /** Adds one file, and gives its id. */
  async function add(name, bytes, filing = {}) {
    const [result] = await addPaths([workspace.write(`in/${name}`, bytes)], filing);
    expect(result).toHaveProperty('id');
    return result.id;
  }

  return {
    workspace,
    run,
    close: () => engine.close(),
    add,
    addPaths,
    item,
    items,
    pathOf: async (id) => (await item(id)).path,
    idOf: async (name) => (await items()).find((found) => found.name === name).id,
    /** The titles of what a list shows. */
    titles: async (search) =>
      (await run('search', { ...EVERYTHING, ...search })).hits.map(({ title }) =>
        title.map(({ text }) => text).join(''),
      ),
    /** Every file and folder in sight. */
    tree: () =>
      readdirSync(workspace.library, { recursive: true })
        .map((path) => path.replaceAll('\\', '/'))
        .filter((path) => !path.startsWith('.intray'))
        .sort(),
    inLibrary: (path) => join(workspace.library, path),
    async expectSound() {
      const findings = [];
      await run('verify', undefined, { onReport: ({ finding }) => finding && findings.push(finding) });
      expect([findings, workspace.visibleFiles()]).toEqual([[], (await items()).map(({ path }) => path).sort()]);
    },
  };
}

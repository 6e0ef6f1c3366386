import type { InputOf, OperationName, OutputOf } from '../../contract/operations.ts';
import { log } from '../log.ts';
import { Context, type Handlers, type RunOptions, Shared } from './context.ts';
import * as items from './items.ts';

type Loader<N extends OperationName> = () => Promise<{ handlers: Pick<Handlers, N> }>;

/** Where each operation's handler is. A file loads when one of its operations is first run, but for the one that every start needs. */
const HANDLERS: { [N in OperationName]: Loader<N> } = {
  ...inFile(() => import('./add.ts'), 'add', 'unlock', 'unpack', 'watch'),
  ...inFile(() => import('./archives.ts'), 'export', 'import', 'verify-archive'),
  ...inFile(() => import('./browse.ts'), 'is-empty', 'overview', 'senders', 'paths'),
  ...inFile(() => import('./browse.ts'), 'search', 'search-ids', 'place-in-list'),
  ...inFile(() => import('./decrypt.ts'), 'decrypt'),
  ...inFile(
    () => import('./filing.ts'),
    'folders',
    'folder-paths',
    'suggest-folders',
    'tags',
    'labels',
    'saved-searches',
  ),
  ...inFile(() => import('./filing.ts'), 'items', 'run-search'),
  ...inFile(() => import('./filing.ts'), 'move', 'rename', 'tag', 'note', 'undo', 'save-search', 'remove-search'),
  ...inFile(() => import('./filing.ts'), 'create-folder', 'rename-folder', 'move-folder', 'remove-folder'),
  ...inFile(() => import('./history.ts'), 'history', 'whole-history'),
  ...inFile(async () => items, 'open', 'revision', 'list', 'details', 'members', 'file', 'locked-ids', 'cat'),
  ...inFile(async () => items, 'remove', 'restore', 'empty-trash'),
  ...inFile(
    () => import('./maintenance.ts'),
    'background',
    'read-text',
    'verify',
    'rebuild',
    'rescan',
    'keep-following',
  ),
  ...inFile(() => import('./ocr.ts'), 'ocr', 'keep-reading-scans'),
  ...inFile(() => import('./pins.ts'), 'follow-pins'),
  ...inFile(() => import('./previews.ts'), 'preview-text'),
  ...inFile(() => import('./printing.ts'), 'preview-print', 'printout', 'save-pdf'),
  ...inFile(() => import('./reading.ts'), 'preview-message', 'preview-cards', 'conversation'),
  ...inFile(() => import('./remove-matching.ts'), 'remove-matching'),
  ...inFile(() => import('./reprocess.ts'), 'reprocess', 'is-outdated'),
  ...inFile(() => import('./rules.ts'), 'rules', 'add-rule', 'keep-save-as-rule', 'remove-rule'),
  ...inFile(() => import('./rules.ts'), 'edit-rule', 'move-rule', 'preview-rule', 'apply-rules'),
  ...inFile(() => import('./run-rules.ts'), 'run-rules'),
  ...inFile(() => import('./save-copies.ts'), 'save-copies'),
  ...inFile(() => import('./saving.ts'), 'save', 'prepare-copy-folder', 'preview-save', 'preview-names'),
  ...inFile(() => import('./scans.ts'), 'scanned-pages', 'waiting-pages', 'ocr-languages', 'add-ocr-language'),
  ...inFile(() => import('./webhooks.ts'), 'webhooks', 'webhook-log', 'deliver-webhooks'),
  ...inFile(() => import('./webhooks.ts'), 'add-webhook', 'remove-webhook', 'retry-webhook'),
  ...inFile(() => import('./write-item.ts'), 'write-item'),
};

/** These run until they are cancelled, and nobody waits for them. */
const ENDLESS = new Set<OperationName>(['background', 'keep-following', 'keep-reading-scans', 'watch']);

function inFile<N extends OperationName>(load: Loader<NoInfer<N>>, ...names: N[]): Record<N, Loader<N>> {
  return Object.fromEntries(names.map((name) => [name, load])) as Record<N, Loader<N>>;
}

/** The only way into the engine. */
export class Engine {
  readonly #shared: Shared;

  /** Without a folder, the one that INTRAY_LIBRARY names, else the default. */
  constructor(root?: string) {
    this.#shared = new Shared(root);
  }

  async run<N extends OperationName>(name: N, argument: InputOf<N>, options: RunOptions = {}): Promise<OutputOf<N>> {
    const jobs = Number(!ENDLESS.has(name));
    this.#shared.jobs += jobs;
    try {
      const { handlers } = await HANDLERS[name]();
      return await handlers[name](argument, new Context(this.#shared, options));
    } catch (error) {
      log<`${OperationName} failed`>(`${name} failed`, error);
      throw error;
    } finally {
      this.#shared.jobs -= jobs;
    }
  }

  close(): Promise<void> {
    return this.#shared.close();
  }
}

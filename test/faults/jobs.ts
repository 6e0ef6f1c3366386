import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, rmSync, statSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { expect } from 'vitest';
import { isArchive } from '../../electron/contract/packed.ts';
import { Library } from '../../electron/engine/storage/library.ts';
import { ivFirstBlob, KEY, noise } from '../support/blob-fixture.ts';
import { buildEml, buildMbox } from '../support/eml-fixture.ts';
import { buildMsg } from '../support/msg-fixture.ts';
import { build7z, buildZip } from '../support/packed-fixtures.ts';
import { filesMentioning } from '../support/raw-search.ts';
import { verified } from '../support/verified.ts';
import { sha256, Workspace } from '../support/workspace.ts';

const note = { name: 'note.txt', bytes: 'A note.' };
const offer = buildMsg({
  subject: 'Offer',
  attachments: [note, { name: 'Earlier', message: { subject: 'Earlier', attachments: [note] } }],
});
const INPUTS = {
  'offer.msg': offer,
  'minutes.eml': buildEml({ subject: 'Minutes', attachments: [note] }),
  'old.mbox': buildMbox(['One', 'Two'].map((subject) => buildEml({ subject, attachments: [note] }))),
  'a/scan.bin': noise(2000),
  'b/scan.bin': noise(1000),
  'sealed.msg.enc': ivFirstBlob(offer),
};

const ERASED_WORD = 'zyzzyva';
/** For these an item's state includes where it is. */
const FILING_COMMANDS = ['move', 'rename', 'folder', 'import'];
const ADD = ['add', 'in', '--no-text'];
const EXPORT = ['export', 'out/archive.zip', '--format', 'zip'];

async function idOf(workspace, name) {
  await workspace.json(...ADD);
  return (await workspace.items()).find((item) => item.name === name).id;
}

/** Each sets a workspace up, and gives the command to be interrupted. */
const SET_UPS = {
  async add(workspace) {
    // Too large to be held in memory, so it streams to staging.
    workspace.write('in/c/scan.bin', noise(9 * 2 ** 20));
    return ADD;
  },
  async 'add of archives'(workspace) {
    const inner = await build7z({ 'a.txt': 'One', 'b/b.txt': 'Two' });
    workspace.write('packed/plans.zip', buildZip({ 'floors/1.txt': 'Floor', 'offer.msg': offer, 'inner.7z': inner }));
    return ['add', 'packed', '--no-text'];
  },
  unlock: async (workspace) => [
    'unlock',
    await idOf(workspace, 'sealed.msg.enc'),
    '--key-file',
    workspace.write('key', KEY),
    '--no-text',
  ],
  remove: async (workspace) => ['remove', await idOf(workspace, 'offer.msg')],
  async move(workspace) {
    // So deep that the attachment's name must be shortened on the way.
    workspace.write(
      'in/long.eml',
      buildEml({ subject: 'Long', attachments: [{ ...note, name: `${'n'.repeat(99)}.txt` }] }),
    );
    workspace.write('in/plans.zip', buildZip({ 'floors/1.txt': 'Floor' }));
    const ids = [];
    for (const name of ['long.eml', 'plans.zip', 'old.mbox', 'sealed.msg.enc']) ids.push(await idOf(workspace, name));
    return ['move', ...ids, '--to', `Clients/${'c'.repeat(99)}`];
  },
  rename: async (workspace) => ['rename', await idOf(workspace, 'minutes.eml'), 'MINUTES'],
  async 'folder rename'(workspace) {
    await workspace.json(...ADD, '--to', 'Clients/Acme');
    return ['folder', 'rename', 'Clients/Acme', 'Acme Ltd'];
  },
  async 'folder remove'(workspace) {
    await workspace.json('add', 'in/offer.msg', 'in/a', '--to', 'Clients/Acme', '--no-text');
    return ['folder', 'remove', 'Clients'];
  },
  async 'empty-trash'(workspace) {
    workspace.write('in/private.eml', buildEml({ subject: `quokka${ERASED_WORD}`, attachments: [note] }));
    await workspace.json('remove', await idOf(workspace, 'private.eml'));
    return ['empty-trash'];
  },
  async import(workspace) {
    await workspace.json(...ADD, '--library', 'source');
    await workspace.json(...EXPORT, '--library', 'source');
    return ['import', 'out/archive.zip', '--no-text'];
  },
  async 'import of newer filing'(workspace) {
    const ids = [await idOf(workspace, 'minutes.eml'), await idOf(workspace, 'old.mbox')];
    cpSync(workspace.library, workspace.path('source'), { recursive: true });
    const since = new Date().toISOString();
    const edits = [
      ['move', ...ids, '--to', 'Clients/Acme'],
      ['rename', ids[0], 'Agreed'],
      ['folder', 'create', 'Empty'],
    ];
    for (const command of [...edits, [...EXPORT, '--since', since]]) {
      expect((await workspace.json(...command, '--library', 'source')).status).toBe(0);
    }
    return ['import', 'out/archive.zip', '--no-text'];
  },
  async export(workspace) {
    await workspace.json(...ADD);
    return EXPORT;
  },
};

export const JOB_NAMES = Object.keys(SET_UPS);

/** A command that can be run again and again from the same start, and judged after each fault. */
export class Job {
  readonly workspace = new Workspace();
  args = [];
  #writtenFolder = 'library';
  #before = [];
  #after = [];

  /** `rehearse` runs the command once with no fault, which shows what a complete run leaves. */
  static async prepare(name, rehearse) {
    const job = new Job();
    const { workspace } = job;
    for (const [path, bytes] of Object.entries(INPUTS)) workspace.write(`in/${path}`, bytes);
    mkdirSync(workspace.path('out'));
    job.args = await SET_UPS[name](workspace);
    if (name === 'export') job.#writtenFolder = 'out';
    job.#before = await job.#checkedState();
    cpSync(workspace.path(job.#writtenFolder), workspace.path('start'), { recursive: true });

    const rehearsal = await rehearse(job);
    expect(rehearsal.status, rehearsal.stderr).toBe(0);
    job.#after = await job.#checkedState();
    job.#reset();
    return { job, rehearsal };
  }

  /** Checks what an interrupted run left, that a second run completes it, and goes back to the start. */
  async judge(result) {
    const state = await this.#checkedState(result);
    // Each input, with all its parts, is as it was before or as it will be after: never in between.
    expect([...this.#before, ...this.#after]).toEqual(expect.arrayContaining(state));
    expect(state).toEqual(expect.arrayContaining(this.#before.filter((input) => this.#after.includes(input))));
    if (result.status === 0) expect(state).toEqual(this.#after);

    // A folder that has gone cannot be named again.
    const isDone = this.args[0] === 'folder' && isDeepStrictEqual(state, this.#after);
    if (!isDone && !this.#isExported()) {
      const again = await this.workspace.json(...this.args);
      expect(again.status, again.stdout + again.stderr).toBe(0);
    }
    expect(await this.#checkedState()).toEqual(this.#after);
    if (this.args[0] === 'add')
      expect((await this.workspace.items()).map(({ status }) => status)).not.toContain('partial');
    if (this.#writtenFolder === 'out') this.#checkArchive();
    this.#reset();
  }

  /** Without hard links a kill can leave the name claimed by an empty file, which the next export must clear. */
  #isExported() {
    return (
      this.#writtenFolder === 'out' && statSync(this.workspace.path(EXPORT[1]), { throwIfNoEntry: false })?.size > 0
    );
  }

  #checkArchive() {
    execFileSync('unzip', ['-tq', this.workspace.path(EXPORT[1])]);
    expect(readdirSync(this.workspace.path('out')).filter((name) => !name.startsWith('.'))).toEqual(['archive.zip']);
  }

  #reset() {
    const folder = this.workspace.path(this.#writtenFolder);
    rmSync(folder, { recursive: true, force: true });
    cpSync(this.workspace.path('start'), folder, { recursive: true });
  }

  /** The files in sight must be exactly the catalogue's items, each whole. After a fault, `verify` must agree. */
  async #checkedState(faulted?) {
    const library = Library.open(this.workspace.library);
    try {
      const { workspace } = this;
      const items = [...library.items.newestFirst({ allDepths: true })];
      expect(workspace.visibleFiles()).toEqual(items.map(({ path }) => path).sort());
      expect(items.map((item) => sha256(workspace.read(item)))).toEqual(items.map((item) => item.sha256));
      expect(workspace.leftovers()).toEqual([]);
      if (this.args[0] === 'empty-trash') checkErasure(library, faulted?.status === 0);
      if (faulted) expect((await verified(library)).findings).toEqual([]);
      for (const { id, outcome } of faulted?.lines ?? []) {
        if (outcome === 'stored' || outcome === 'duplicate') expect(items.map((item) => item.id)).toContain(id);
      }
      return inputsAmong(items, FILING_COMMANDS.includes(this.args[0]) ? 'path' : 'name');
    } finally {
      library.close();
    }
  }
}

/** Once the library has been opened, the message is whole in the trash, or no file has a word of it. */
function checkErasure(library, isReportedDone) {
  const trashed = [...library.items.newestFirst({ allDepths: true, inTrash: true })];
  expect(isReportedDone ? [0] : [0, 2]).toContain(trashed.length);
  expect(readdirSync(library.absolute('.intray/trash'))).toHaveLength(trashed.length);
  expect(filesMentioning(library.root, ERASED_WORD).length > 0).toBe(trashed.length > 0);
}

/** One line for each thing that is stored whole or not at all: an input, a mailbox's message or an archive's member. */
function inputsAmong(items, label) {
  const childrenOf = (parent) => items.filter(({ parentId }) => parentId === (parent?.id ?? null));
  const isFilledLater = (item) => item.kind === 'mailbox' || isArchive(item);
  const describe = (item) =>
    isFilledLater(item)
      ? item[label]
      : `${item[label]} ${item.sha256} ${item.status} (${childrenOf(item).map(describe).sort()})`;
  return [null, ...items.filter(isFilledLater)].flatMap(childrenOf).map(describe).sort();
}

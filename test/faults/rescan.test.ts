import { cpSync, renameSync, rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Library } from '../../electron/engine/storage/library.ts';
import { buildEml, buildMbox } from '../support/eml-fixture.ts';
import { verified } from '../support/verified.ts';
import { Workspace } from '../support/workspace.ts';
import { CAN_INJECT, IS_LONG, runWithFault } from './injector.ts';

const SHORT_SAMPLE = 3;
const mail = (subject) => buildEml({ subject, attachments: [{ name: `${subject}.txt`, bytes: 'A note.' }] });

/** Each changes the library from outside, and gives the command that sets it right. */
const SET_UPS = {
  rescan(workspace) {
    renameSync(workspace.path('library/Acme'), workspace.path('library/Acme Ltd'));
    workspace.write('library/Birch/new.eml', mail('New'));
    workspace.write('library/Birch/old.mbox', buildMbox([mail('Old')]));
    return ['rescan', '--settle', '0', '--no-text'];
  },
  rebuild(workspace) {
    rmSync(workspace.path('library/.intray/catalogue.sqlite'));
    return ['rebuild'];
  },
};

/** Every item with its parent and tags, and with its id if it had one before. The library must be whole. */
async function stateOf(workspace, earlierIds) {
  const library = Library.open(workspace.library);
  try {
    expect((await verified(library)).findings).toEqual([]);
    const parentOf = ({ parentId }) => parentId && library.items.get(parentId).path;
    return [...library.items.newestFirst({ allDepths: true })]
      .map((item) => [item.path, item.status, item.tags, parentOf(item), earlierIds.indexOf(item.id)].join(' '))
      .sort();
  } finally {
    library.close();
  }
}

test.runIf(CAN_INJECT).each(Object.keys(SET_UPS))(
  'a second %s completes one that was killed before any system call',
  { timeout: IS_LONG ? 3_600_000 : 600_000 },
  async (name) => {
    const workspace = new Workspace();
    workspace.write('in/offer.eml', mail('Offer'));
    workspace.write('in/box.mbox', buildMbox([mail('One'), mail('Two')]));
    await workspace.json('add', 'in', '--to', 'Acme', '--tag', 'kept', '--no-text');
    const ids = (await workspace.items()).map(({ id }) => id);
    const args = SET_UPS[name](workspace);
    cpSync(workspace.library, workspace.path('start'), { recursive: true });
    function run(at) {
      rmSync(workspace.library, { recursive: true });
      cpSync(workspace.path('start'), workspace.library, { recursive: true });
      return runWithFault(workspace, args, { kind: 'kill', at });
    }

    const { calls } = await run(undefined);
    const complete = await stateOf(workspace, ids);
    expect(complete.filter((line) => !line.endsWith(' -1'))).toHaveLength(ids.length);
    const distinct = [...calls.keys()].filter((at) => calls[at] !== calls[at - 1] || calls[at] !== calls[at + 1]);
    const step = IS_LONG ? 1 : Math.ceil(distinct.length / (SHORT_SAMPLE + 1));
    for (let index = step - 1; index < distinct.length; index += step) {
      await run(distinct[index] + 1);
      const again = await workspace.json(...args);
      const moment = `After a kill at call ${distinct[index] + 1}: ${calls[distinct[index]]}\n${again.stderr}`;
      expect(again.status, moment).toBe(0);
      expect(await stateOf(workspace, ids), moment).toEqual(complete);
    }
  },
);

import { cpSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { overwrite } from '../support/archives.ts';
import { Workspace } from '../support/workspace.ts';
import { CAN_INJECT, IS_LONG, runWithFault } from './injector.ts';

const IMPORT = ['import', 'backup.zip', '--no-text'];

test.runIf(CAN_INJECT).each(['kill', 'error'])(
  'an import that repairs a changed file loses neither version at a %s, and completes when it is run again',
  { timeout: IS_LONG ? 3_600_000 : 600_000 },
  async (kind) => {
    const workspace = new Workspace();
    await workspace.json('add', workspace.write('a.txt', 'original'), '--no-text');
    await workspace.json('export', 'backup.zip', '--format', 'zip');
    const [item] = await workspace.items();
    overwrite(join(workspace.library, item.path), 'edited by staff');
    cpSync(workspace.library, workspace.path('start'), { recursive: true });
    const contents = () => workspace.visibleFiles().map((path) => readFileSync(join(workspace.library, path), 'utf8'));

    const { calls } = await runWithFault(workspace, IMPORT, { kind });
    // The short run strikes where a file takes or gives up a name in sight.
    const isMove = (call) => /^(link|rename|unlink) /.test(call) && !call.includes('.intray');
    const moments = [...calls.keys()].filter((at) => IS_LONG || isMove(calls[at]));
    expect(moments.length).toBeGreaterThan(1);
    for (const moment of moments) {
      rmSync(workspace.library, { recursive: true });
      cpSync(workspace.path('start'), workspace.library, { recursive: true });
      await runWithFault(workspace, IMPORT, { kind, at: moment + 1 });
      expect(contents(), calls[moment]).toContain('edited by staff');

      expect((await workspace.json(...IMPORT)).status, calls[moment]).toBe(0);
      expect(contents(), calls[moment]).toEqual(['edited by staff', 'original']);
      expect(await workspace.json('verify'), calls[moment]).toMatchObject({ status: 0, lines: [] });
    }
  },
);

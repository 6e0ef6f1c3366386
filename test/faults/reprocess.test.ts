import { describe, expect, test } from 'vitest';
import { RELEASES } from '../support/released.ts';
import { CAN_INJECT, IS_LONG, runWithFault } from './injector.ts';

const SHORT_SAMPLE = 5;

async function stateOf(workspace) {
  const found = async (word) => (await workspace.json('list', word)).lines.map(({ path }) => path);
  const items = (await workspace.items()).map(({ path, sha256, status }) => `${path} ${sha256} ${status}`).sort();
  return { items, files: workspace.visibleFiles(), found: [await found('larkspur'), await found('иванов')] };
}

describe.runIf(CAN_INJECT)('reprocess', { timeout: 3_600_000 }, () => {
  test('killed before any system call, it leaves a sound library, and a second run completes it', async () => {
    const rehearsed = RELEASES[0].unpack();
    const { calls } = await runWithFault(rehearsed, ['reprocess'], { kind: 'kill' });
    const complete = await stateOf(rehearsed);
    expect(complete.found.flat()).toHaveLength(2);

    // Of a run of equal calls, such as the pages of one commit, the last stands for all.
    const moments = [...calls.keys()].filter((at) => calls[at] !== calls[at + 1]);
    const step = IS_LONG ? 1 : Math.ceil(moments.length / (SHORT_SAMPLE + 1));
    for (const at of moments.filter((_, index) => index % step === step - 1)) {
      const workspace = RELEASES[0].unpack();
      await runWithFault(workspace, ['reprocess'], { kind: 'kill', at: at + 1 });
      expect(await workspace.json('verify'), calls[at]).toMatchObject({ status: 0, lines: [] });
      expect((await workspace.json('reprocess')).status, calls[at]).toBe(0);
      expect(await stateOf(workspace), calls[at]).toEqual(complete);
    }
  });
});

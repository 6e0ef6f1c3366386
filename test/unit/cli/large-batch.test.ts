import { expect, test } from 'vitest';
import { LARGE_BATCH } from '../../../electron/engine/v8-tuning.ts';
import { buildEml } from '../../support/eml-fixture.ts';
import { Workspace } from '../../support/workspace.ts';

// After a full collection V8 says by what factor it lets the heap grow until the next.
const WATCHER = `
  if (require('node:worker_threads').isMainThread) process.on('exit', () => {
    for (const flag of ['--expose-gc', '--trace-gc-verbose']) require('node:v8').setFlagsFromString(flag);
    require('node:vm').runInNewContext('gc()');
  });`;

test('in a large batch of mail the heap may grow by only a half between collections', async () => {
  const workspace = new Workspace();
  for (let index = 0; index < LARGE_BATCH; index++) {
    workspace.write(`mail/${index}.eml`, buildEml({ subject: `Order ${index}` }));
  }
  const env = { NODE_OPTIONS: `--require ${JSON.stringify(workspace.write('watcher.cjs', WATCHER))}` };

  const { status, stdout, stderr } = await workspace.run(['add', 'mail', '--no-text'], { env });
  expect([status, stderr]).toEqual([0, '']);
  expect(stdout).toMatch(/\[HeapController] Limit: .* \(1\.5\)/);
});

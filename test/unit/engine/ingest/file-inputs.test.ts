import { writeFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { expect, test } from 'vitest';
import { inputsAt } from '../../../../electron/engine/ingest/sources/file-inputs.ts';
import { Workspace } from '../../../support/workspace.ts';

function liveBytes() {
  setFlagsFromString('--expose-gc');
  runInNewContext('gc()');
  return process.memoryUsage().heapUsed;
}

test('a file that waits in a large folder costs little more memory than its name', async () => {
  const workspace = new Workspace();
  const count = 10_000;
  for (let index = 0; index < count; index++) workspace.write(`mail/Order ${index}.msg`, '');
  const inputs = inputsAt([workspace.path('mail')], workspace.path('library'));
  const before = liveBytes();
  expect((await inputs.next()).value.name).toBe('Order 0.msg');
  expect((liveBytes() - before) / count).toBeLessThan(120);
  expect((await inputs.next()).value.name).toBe('Order 1.msg');
});

test.runIf(process.platform === 'linux')(
  'a folder is read in the order of its names’ bytes, UTF-8 or not',
  async () => {
    const workspace = new Workspace();
    const names = ['Z', 'a', 'z', 'é', '～', '😀'];
    for (const name of names) workspace.write(`mail/${name}`, name);
    writeFileSync(Buffer.concat([Buffer.from(workspace.path('mail/b')), Buffer.of(0xe9)]), 'Latin');
    const found = [];
    for await (const { name, smallFile } of inputsAt([workspace.path('mail')], workspace.path('library')))
      found.push([name, smallFile.size]);
    expect(found).toEqual(names.map((name) => [name, Buffer.byteLength(name)]).toSpliced(2, 0, ['b\ufffd', 5]));
  },
);

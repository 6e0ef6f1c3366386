import { mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { mailbox, offerMail, run } from '../../support/archives.ts';
import { ivFirstBlob, KEY, noise } from '../../support/blob-fixture.ts';
import { startReceiver, WEBHOOK_SECRET } from '../../support/receiver.ts';
import { Workspace } from '../../support/workspace.ts';

async function filled(name = 'offer.eml', bytes = offerMail()) {
  const workspace = new Workspace();
  await workspace.json('add', workspace.write(name, bytes), '--no-text');
  return { workspace, items: await workspace.items() };
}

const traced = (...flags) => ({ prefix: ['strace', '-f', '-y', '-o', 'trace', ...flags] });
const killedAt = (call, when = 1) => traced('-e', `trace=/^${call}`, '-e', `inject=/^${call}:signal=KILL:when=${when}`);

test("an encrypted export moves a library, with its attachments' text", async () => {
  const [{ workspace, items }, other] = [await filled(), new Workspace()];
  const [identity, destination] = [workspace.path('identity'), workspace.path('out.zip.age')];
  run('age-keygen', ['-o', identity]);
  const recipient = run('age-keygen', ['-y', identity]).trim();
  expect(await workspace.json('export', destination, '--format', 'zip', '--recipient', recipient)).toMatchObject({
    status: 0,
    lines: [{ destination, format: 'zip', items: 5 }],
  });
  expect(await other.json('import', destination, '--identity-file', identity)).toMatchObject({
    status: 0,
    lines: [{ source: items[0].path, outcome: 'stored', id: items[0].id }],
  });
  expect(await other.items()).toEqual(items);
  expect((await other.json('list', 'walnut')).lines.map(({ name }) => name)).toEqual([
    'prices.txt',
    'offer.txt',
    'offer.eml',
  ]);
  expect(other.leftovers()).toEqual([]);
});

test('--query and --id choose what is exported, and a failed item makes an import exit with 1', async () => {
  const { workspace, items } = await filled();
  const exported = async (...args) => (await workspace.run(['export', ...args, '--format', 'folder'])).stdout;
  expect(await exported('found', '--query', 'mahogany')).toMatch(/^Exported 2 items to found \(.+\)\n/);
  expect(await exported('chosen', '--id', items[1].id, '--id', items[2].id)).toMatch(/^Exported 2 items/);
  rmSync(workspace.path(`chosen/${items[1].path.replace('%', '_')}`));
  expect(await new Workspace().run(['import', workspace.path('chosen'), '--no-text'])).toMatchObject({
    status: 1,
    stdout: 'Imported 1 item; 0 already there, 1 failed.\n',
    stderr: expect.stringContaining('offer.txt is missing'),
  });
});

test.each([
  [2, 'export out'],
  [2, 'export out --format tar'],
  [2, 'export out --format zip --query='],
  [2, 'watch . --settle soon'],
  [1, 'export out --format zip'],
  [1, 'verify'],
  [1, 'watch gone'],
  [1, 'watch library'],
])('with no library, it exits with %i for "%s"', async (status, line) => {
  expect(await new Workspace().run(line.split(' '))).toMatchObject({ status, stdout: '' });
});

test('verify prints one line for each finding, and exits with 1', async () => {
  const { workspace, items } = await filled();
  expect(await workspace.json('verify')).toMatchObject({ status: 0, stdout: '' });
  rmSync(join(workspace.library, items[1].path));
  expect((await workspace.run(['cat', items[1].id])).stderr).toMatch(/offer\.txt .* moved or deleted outside Intray/);
  workspace.write('library/notes.txt', 'notes');
  expect(await workspace.json('verify')).toMatchObject({
    status: 1,
    lines: [
      { problem: 'missing', path: items[1].path, id: items[1].id },
      { problem: 'stray', path: 'notes.txt' },
    ],
  });
  expect((await workspace.run(['verify'])).stdout).toMatch(
    /^missing .*offer.txt .*\nstray .*\nChecked 5 files .*2 problems/,
  );
});

test.skipIf(process.platform === 'win32')('watch decrypts, delivers webhooks, and ends with 0 on Ctrl+C', async () => {
  const [workspace, receiver] = [new Workspace(), await startReceiver()];
  onTestFinished(receiver.close);
  await workspace.json('webhook', 'add', receiver.url, '--secret-file', workspace.write('secret', WEBHOOK_SECRET));
  workspace.write('in/bad.enc', noise(4096));
  workspace.write('in/offer.eml.enc', ivFirstBlob(offerMail()));
  const { child, finished } = workspace.start([
    'watch',
    'in',
    '--settle',
    '0.1',
    '--key-file',
    workspace.write('key', KEY),
    '--json',
  ]);
  onTestFinished(() => child.kill('SIGKILL'));
  await expect.poll(() => receiver.requests).toHaveLength(1);
  await expect.poll(async () => (await workspace.json('list', 'walnut type:txt')).lines).toHaveLength(2);
  child.kill('SIGINT');
  expect(await finished).toMatchObject({
    status: 0,
    stderr: 'Watching in\n',
    lines: [{ outcome: 'failed' }, { outcome: 'stored' }],
  });
  expect([(await workspace.items()).length, workspace.leftovers()]).toEqual([5, []]);
});

describe.runIf(process.platform === 'linux')('under strace', () => {
  test.each([
    ['zip', 'link'],
    ['folder', 'rename'],
  ])(
    'a %s is flushed before it is named, and what a kill leaves is cleared by the next export',
    async (format, call) => {
      const { workspace } = await filled();
      const command = ['export', 'out/archive', '--format', format];
      mkdirSync(workspace.path('out'));
      await workspace.run(command, killedAt(call));
      const [left] = readdirSync(workspace.path('out'));
      expect(left).toMatch(/^\.intray-unfinished-/);
      for (const source of ['out', `out/${left}/archive.part`])
        expect((await workspace.json('import', source)).status).toBe(1);

      expect((await workspace.run(command, traced('-e', `trace=fsync,/^${call}`))).status).toBe(0);
      expect(readdirSync(workspace.path('out'))).toEqual(['archive']);
      const [before, after] = readFileSync(workspace.path('trace'), 'utf8').split(new RegExp(`${call}\\w*\\(.*`));
      for (const path of format === 'zip' ? ['.part'] : ['.part', '/2026', '/offer.txt', '/manifest.json'])
        expect(before).toContain(`${path}>`);
      expect(after).toContain('/out>');
    },
  );

  test('an import that is killed is completed by the next, with each item once', async () => {
    const [{ workspace, items }, other] = [await filled('box.mbox', mailbox(150)), new Workspace()];
    await workspace.json('export', 'out.zip', '--format', 'zip');
    const command = ['import', workspace.path('out.zip'), '--no-text', '--json'];
    const { lines } = await other.run(command, killedAt('link', 280));
    expect(lines.length).toBeGreaterThan(0);
    expect(await other.json('verify')).toMatchObject({ status: 0 });
    expect(await other.items()).toHaveLength(2 * lines.length - 1);
    expect((await other.run(command)).status).toBe(0);
    expect([await other.items(), other.leftovers()]).toEqual([items, []]);
  });

  test('an encrypted import writes nowhere but in the library', async () => {
    const [{ workspace }, other] = [await filled(), new Workspace()];
    run('age-keygen', ['-o', other.path('identity')]);
    const recipient = run('age-keygen', ['-y', other.path('identity')]).trim();
    await workspace.json('export', other.path('out.age'), '--format', 'zip', '--recipient', recipient);
    await other.run(['import', 'out.age', '--identity-file', 'identity', '--no-text'], traced('-e', 'trace=openat'));
    const created = readFileSync(other.path('trace'), 'utf8').match(/.*O_CREAT.*/g);
    expect(created.filter((line) => !line.includes(other.library))).toEqual([]);
    expect(other.visibleFiles()).toHaveLength(5);
  });
});

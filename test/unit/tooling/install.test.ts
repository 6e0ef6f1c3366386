import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterEach, beforeEach, describe, expect, test } from 'vitest';
import { PROJECT } from '../../../electron/tooling/programs.ts';
import { OFFER_PDF } from '../../support/document-fixtures.ts';
import { execute, expectUnlocksAndReadsScans, filedOffer, writeOffer, writePlans } from '../../support/installed.ts';

let folder: string;
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'intray-install-'));
});
afterEach(() => rmSync(folder, { recursive: true, force: true }));

// A user's shell has none of what `npm test` and vitest add.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(NODE_ENV|NODE_PATH|npm_config_(local_|global_)?prefix)$/i.test(name),
  ),
);
const npm = (args: string[], cwd = folder) => execute('npm', [...args, '--prefer-offline'], { cwd, env });

async function tarball() {
  await npm(['pack', '--pack-destination', folder], PROJECT);
  return join(folder, ...readdirSync(folder));
}

/** A repository of the files as they are now, committed or not. */
async function gitUrl() {
  const repository = join(folder, 'intray.git');
  await execute('git', ['init', '--bare', repository]);
  const git = [
    '--git-dir',
    repository,
    '--work-tree',
    '.',
    '-c',
    'user.name=Test',
    '-c',
    'user.email=test@example.com',
  ];
  await execute('git', [...git, 'add', '--all'], { cwd: PROJECT });
  await execute('git', [...git, 'commit', '--no-gpg-sign', '--no-verify', '-m', 'Snapshot'], { cwd: PROJECT });
  return `git+${pathToFileURL(repository)}`;
}

async function expectWorkingCommand(intray: string) {
  const library = join(folder, 'library');
  const added = await execute(intray, ['add', writeOffer(folder), '--json', '--library', library], {
    cwd: folder,
    env,
  });
  expect(JSON.parse(added.stdout).outcome).toBe('stored');
  expect(filedOffer(library)).toEqual(OFFER_PDF);
  const found = await execute(intray, ['list', 'ergonomic', '--library', library], { cwd: folder, env });
  expect(found.stdout).toContain('offer.pdf');
  await execute(intray, ['add', await writePlans(folder), '--library', library], { cwd: folder, env });
  const unpacked = await execute(intray, ['list', 'mezzanine', '--library', library], { cwd: folder, env });
  expect(unpacked.stdout).toContain('plans.txt');
  await expectUnlocksAndReadsScans(intray, { cwd: folder, env: { ...env, INTRAY_LIBRARY: library } });
}

describe.each([
  ['a tarball', tarball],
  ['a git URL', gitUrl],
])('from %s', { timeout: 900_000 }, (_, source) => {
  test('the command installs globally', async () => {
    const prefix = join(folder, 'global');
    await npm(['install', '--global', '--prefix', prefix, await source()]);
    await expectWorkingCommand(join(prefix, process.platform === 'win32' ? '' : 'bin', 'intray'));
  });

  test('the command installs into a project', async () => {
    const specifier = await source();
    const project = join(folder, 'project');
    mkdirSync(project);
    writeFileSync(join(project, 'package.json'), '{}');
    await npm(['install', specifier], project);
    await expectWorkingCommand(join(project, 'node_modules', '.bin', 'intray'));
  });
});

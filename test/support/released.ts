import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PROJECT } from '../../electron/tooling/programs.ts';
import { Workspace } from './workspace.ts';

const FOLDER = join(PROJECT, 'test/released');

/** What each release stored and printed. A release's folder is named by its commit, and never changes. */
export const RELEASES = readdirSync(FOLDER).map((name) => ({
  name,
  archive: join(FOLDER, name, 'archive.zip'),
  expected: JSON.parse(readFileSync(join(FOLDER, name, 'expected.json'), 'utf8')),

  /** A workspace whose library is as the release left it. */
  unpack() {
    const workspace = new Workspace();
    mkdirSync(workspace.library);
    // Not by its path, since GNU tar takes C: for a host.
    execFileSync('tar', ['-xzf', '-', '--strip-components=1'], {
      input: readFileSync(join(FOLDER, name, 'library.tar.gz')),
      cwd: workspace.library,
    });
    return workspace;
  },
}));

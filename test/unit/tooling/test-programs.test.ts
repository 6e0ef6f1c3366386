import { expect, test } from 'vitest';
import { requireTestPrograms } from '../../../electron/tooling/test-programs.ts';
import { Workspace } from '../../support/workspace.ts';

test('on Windows the tests use the tools that come with Git, and say how to get the rest', () => {
  const workspace = new Workspace();
  workspace.write('Git/cmd/git.exe', '');
  for (const name of ['env', 'openssl', 'sha256sum', 'tar', 'unzip']) workspace.write(`Git/usr/bin/${name}.exe`, '');
  const env = { PATH: workspace.path('Git/cmd') };
  expect(() => requireTestPrograms(env, 'win32')).toThrow(/need age, age-keygen, pdftotext, zip\. .*choco install/);

  for (const name of ['age', 'age-keygen', 'pdftotext', 'zip']) workspace.write(`Git/cmd/${name}.exe`, '');
  expect(() => requireTestPrograms(env, 'win32')).not.toThrow();
});

import { relative, sep } from 'node:path';
import { expect, test } from 'vitest';
import { expandWildcards } from '../../../electron/cli/wildcards.ts';
import { Workspace } from '../../support/workspace.ts';

const FILES = ['a.msg', 'B.MSG', 'a.msg.txt', 'amsg', 'offer (2) [x]+.pdf', '𠮷.pdf', 'in/1/c.msg', 'in/2/d.eml'];

test.each([
  ['*.msg', ['B.MSG', 'a.msg']],
  ['?.pdf', ['𠮷.pdf']],
  ['offer (?) [x]+*', ['offer (2) [x]+.pdf']],
  ['in/*/*.msg', ['in/1/c.msg']],
  ['in/*/d.eml', ['in/2/d.eml']],
  ['in/*.*', ['in/1', 'in/2']],
  ['*.docx', ['*.docx']],
  ['absent/*', ['absent/*']],
])('%s', (pattern, expected) => {
  const workspace = new Workspace();
  for (const name of FILES) workspace.write(name, name);
  const found = expandWildcards(workspace.path(pattern));
  expect(found.map((path) => relative(workspace.folder, path).replaceAll(sep, '/'))).toEqual(expected);
});

test.each(['-', 's3://records/what?.msg', 'plain.msg'])('%s stays as it is', (input) => {
  expect(expandWildcards(input)).toEqual([input]);
});

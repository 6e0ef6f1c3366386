import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';

const FLAG_OR_COMMAND = /['"`](.*[ (])?--[a-z]{2}|"intray [a-z]/;
const V8_FLAG = 'setFlagsFromString(';
const COMMENT = /^\s*(\/\/|\/?\*)/;

test('the engine names flags and commands only in advice for the command line', () => {
  const root = join(import.meta.dirname, '../../../electron/engine');
  const lines = readdirSync(root, { recursive: true, encoding: 'utf8' })
    // What readers of formats write in that way is CSS.
    .filter((path) => path.endsWith('.ts') && !/rtf.html/.test(path))
    .flatMap((path) => readFileSync(join(root, path), 'utf8').split('\n'))
    .filter((line) => FLAG_OR_COMMAND.test(line) && !COMMENT.test(line) && !line.includes(V8_FLAG));
  expect(lines.length).toBeGreaterThan(10);
  expect(lines.filter((line) => !line.includes('commandLine:'))).toEqual([]);
});

import { existsSync, readdirSync } from 'node:fs';
import { parse, sep } from 'node:path';

const WILDCARD = /[*?]/;

/** Windows' shells leave wildcards to the program. No name there can hold one, so nothing needs escaping. */
export function expandOnWindows(inputs: string[]): string[] {
  return process.platform === 'win32' ? inputs.flatMap(expandWildcards) : inputs;
}

/** The paths that match, in name order. A pattern that matches nothing stays, to be reported as missing. */
export function expandWildcards(pattern: string): string[] {
  // The root is set apart because of the question mark in \\?\C:\.
  const { root } = parse(pattern);
  const rest = pattern.slice(root.length);
  if (!WILDCARD.test(rest) || /^s3:\/\//i.test(pattern)) return [pattern];

  let paths = [root];
  for (const [index, part] of rest.split(/[/\\]/).entries()) {
    const folders = index === 0 ? paths : paths.map((path) => path + sep);
    paths = folders.flatMap((folder) => namesFor(part, folder).map((name) => folder + name));
  }
  const found = paths.filter((path) => existsSync(path));
  return found.length > 0 ? found : [pattern];
}

function namesFor(part: string, folder: string): string[] {
  if (!WILDCARD.test(part)) return [part];
  // As everywhere on Windows, *.* also matches a name without a dot.
  const source = (part === '*.*' ? '*' : part).replace(/[$()+.[\]^{|}]/g, '\\$&');
  const matcher = new RegExp(`^${source.replaceAll('?', '.').replace(/\*+/g, '.*')}$`, 'ius');
  try {
    return readdirSync(folder || '.')
      .filter((name) => matcher.test(name))
      .sort();
  } catch {
    return []; // Not a folder, or not one that may be listed.
  }
}

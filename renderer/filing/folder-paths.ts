// A folder is a path within the library, with `/`. The root is ''.

export function parentOf(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf('/')));
}

export function nameOf(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

/** From the parent up to the root. */
export function foldersAbove(path: string): string[] {
  return path === '' ? [] : [parentOf(path), ...foldersAbove(parentOf(path))];
}

export function isWithin(path: string, folder: string): boolean {
  return `${path}/`.startsWith(`${folder}/`);
}

/** Whether putting `folder` inside `parent` is possible, and would change anything. */
export function canNest(folder: string, parent: string): boolean {
  return parent !== parentOf(folder) && !isWithin(parent, folder);
}

/** Without regard to case, accents, the kind of slash or the spaces around it. */
export function fold(text: string): string {
  return text
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .replace(/\s*[/\\]\s*/g, '/')
    .trim();
}

/** Folding 20,000 paths again would add 20 ms to each key. */
const foldedPaths = new Map<string, string>();

/** The paths that hold every typed word, the closest first. Paths that are equally close keep their order. */
export function matchFolders(paths: string[], typed: string): string[] {
  const text = fold(typed);
  if (text === '') return paths;
  const words = text.split(/\s+/);
  const lastWord = nameOf(words.at(-1) ?? '');
  const tiers: string[][] = [[], [], [], [], []];
  for (const path of paths) {
    const folded = foldedPaths.get(path) ?? fold(path);
    foldedPaths.set(path, folded);
    if (!words.every((word) => `${folded}/`.includes(word))) continue;
    const name = nameOf(folded);
    const fits = [
      folded === text.replace(/\/$/, ''),
      name === text,
      name.startsWith(lastWord),
      name.includes(lastWord),
    ];
    tiers[[...fits, true].indexOf(true)]?.push(path);
  }
  return tiers.flat();
}

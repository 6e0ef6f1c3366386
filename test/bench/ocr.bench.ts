import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { Engine } from '../../electron/engine/operations/engine.ts';
import { requirePackages } from '../../electron/tooling/debian.ts';
import { measure, measureIntray, median, printTable, withScratchFolder } from './support.ts';

/**
 * Tesseract reads no PDF, so poppler draws the pages first. Page mode 1 finds a page that is upside down, and one thread
 * takes less CPU time than Tesseract's default of four.
 */
const NATIVE = `
  export OMP_THREAD_LIMIT=1
  read() { tesseract "$1" - --psm "$mode" 2>/dev/null; }
  mode=$0
  for file; do
    case $file in
      *.pdf) pdftoppm -r 300 -gray "$file" page 2>/dev/null && for page in page*; do read "$page"; rm "$page"; done ;;
      *) read "$file" ;;
    esac
  done`;

const wordsIn = (text: string) => text.toLowerCase().match(/\p{L}{3,}/gu) ?? [];

async function native(files: string[], mode: number, folder: string) {
  const measured = await measure('sh', ['-c', NATIVE, String(mode), ...files], { cwd: folder });
  return { ...measured, text: measured.stdout };
}

async function intray(runtime: 'node' | 'electron', files: string[], folder: string) {
  await measureIntray(runtime, ['add', ...files, '--json', '--library', folder]);
  const measured = await measureIntray(runtime, ['ocr', '--lang', 'eng', '--library', folder]);
  const engine = new Engine(folder);
  let text = '';
  for (const { id } of await engine.run('list', { query: '' })) {
    for (const page of await engine.run('scanned-pages', id)) text += `${page.text}\n`;
  }
  await engine.close();
  return { ...measured, text };
}

/** Reads a folder of scans with `intray ocr`, in turn with Debian's tesseract. Options: --scans FOLDER, --rounds N. */
export default async function ocr(args: string[]) {
  const options = {
    scans: { type: 'string', default: '../shared/cases/scans' },
    rounds: { type: 'string', default: '3' },
  } as const;
  const { values } = parseArgs({ args, options, strict: false });
  const list = resolve(String(values.scans), 'cases.json');
  if (!existsSync(list)) return console.log(`Skipped: there is no ${list}.`);
  await requirePackages(['tesseract-ocr', 'poppler-utils']);
  const cases = JSON.parse(readFileSync(list, 'utf8'));
  const files = cases.map(({ file }) => join(list, '..', file));

  const contenders = Object.entries({
    'tesseract, finding the orientation': (folder) => native(files, 1, folder),
    'tesseract, upright pages only': (folder) => native(files, 3, folder),
    'intray ocr, in Electron': (folder) => intray('electron', files, folder),
    'intray ocr, in Node': (folder) => intray('node', files, folder),
  }).map(([name, run]) => ({ name, run, runs: [] }));
  for (let round = 0; round < Number(values.rounds); round += 1) {
    for (const { run, runs } of contenders) runs.push(await withScratchFolder(run));
  }

  const cpuOf = ({ runs }) => median(runs.map(({ cpuSeconds }) => cpuSeconds));
  const [reference, upright] = contenders;
  console.log(
    `${files.length} files; the median of ${values.rounds} rounds. The target is 1.5 times tesseract's CPU time.\n`,
  );
  printTable(
    contenders.map((contender) => {
      const words = wordsIn(contender.runs[0].text);
      const known = new Set(words);
      const shared = wordsIn(reference.runs[0].text).filter((word) => known.has(word));
      return {
        Contender: contender.name,
        'CPU seconds': cpuOf(contender).toFixed(1),
        'Of the first': (cpuOf(contender) / cpuOf(reference)).toFixed(2),
        'Of the second': (cpuOf(contender) / cpuOf(upright)).toFixed(2),
        Words: words.length,
        "Has of the first's words": shared.length,
        'Peak MB': Math.round(Math.max(...contender.runs.map(({ megabytes }) => megabytes))),
      };
    }),
  );
}

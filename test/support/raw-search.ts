import { execFileSync } from 'node:child_process';

/**
 * The files below a folder whose bytes or paths hold some text, in either case. Another process reads them, since
 * closing a database's file would drop the locks that this process has on it.
 */
export function filesMentioning(folder, text) {
  const search = `
    const [folder, text] = process.argv.slice(1);
    const holds = (path) => fs.readFileSync(path, 'latin1').toLowerCase().includes(Buffer.from(text).toString('latin1').toLowerCase());
    const found = fs.readdirSync(folder, { recursive: true }).filter((name) => {
      const file = path.join(folder, name);
      return name.toLowerCase().includes(text) || (fs.statSync(file, { throwIfNoEntry: false })?.isFile() && holds(file));
    });
    JSON.stringify(found.map((name) => name.replaceAll(path.sep, '/')).sort())`;
  return JSON.parse(execFileSync(process.execPath, ['-p', search, folder, text], { encoding: 'utf8' }));
}

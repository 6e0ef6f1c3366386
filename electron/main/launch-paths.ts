import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The files named on a command line. In development the first that is not a switch is the app's own folder. */
export function launchPaths(argv: string[], workingFolder: string, isPackaged: boolean): string[] {
  return argv
    .slice(1)
    .filter((argument) => argument !== '' && !argument.startsWith('-'))
    .slice(isPackaged ? 0 : 1)
    .map((argument) => resolve(workingFolder, pathOf(argument)));
}

/** Linux desktops pass URLs. */
function pathOf(argument: string): string {
  try {
    return fileURLToPath(argument);
  } catch {
    return argument;
  }
}

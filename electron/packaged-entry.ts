// Where the installed app starts: as the window, or as the `intray` command (see tooling/packaging/intray.sh).
//
// This is the one ES module in dist/, because Electron does not start Chromium until such an entry has finished loading.
// The command runs and exits within that time. So it needs no display, and the RunAsNode fuse can stay off.
import { createRequire } from 'node:module';

const load = createRequire(import.meta.url);

async function runAndExit(args: string[]): Promise<never> {
  process.on('uncaughtException', crash).on('unhandledRejection', crash);
  const program: typeof import('./cli/program.ts') = load('./program.cjs');
  const status = await program.runCommandLine(args);
  await Promise.all([process.stdout, process.stderr].map(drained));
  process.exit(process.exitCode || status);
}

function drained(stream: NodeJS.WriteStream): Promise<unknown> {
  return new Promise((resolve) => stream.write('', resolve));
}

/** As Node does. Electron would show a dialog, or carry on. */
function crash(error: unknown): never {
  console.error(error);
  process.exit(1);
}

if (process.argv[1] === '--command-line') await runAndExit(process.argv.slice(process.argv.indexOf('--') + 1));
else load('./main.cjs');

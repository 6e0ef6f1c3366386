import { Command, CommanderError } from 'commander';
import { version } from '../../package.json';
import { logged } from '../engine/log.ts';
import { toFailure } from '../engine/system-errors.ts';
import { registerAdd } from './commands/add.ts';
import { registerArchives } from './commands/archives.ts';
import { registerDecrypt } from './commands/decrypt.ts';
import { registerFiling } from './commands/filing.ts';
import { registerFolders } from './commands/folders.ts';
import { registerItems } from './commands/items.ts';
import { registerMaintenance } from './commands/maintenance.ts';
import { registerOcr } from './commands/ocr.ts';
import { registerRecords } from './commands/records.ts';
import { registerReprocess } from './commands/reprocess.ts';
import { registerRule } from './commands/rule.ts';
import { registerSave } from './commands/save.ts';
import { registerSavedSearches } from './commands/saved-searches.ts';
import { registerWebhook } from './commands/webhook.ts';
import { EXIT, Session } from './session.ts';
import { printable } from './text.ts';

const COMMANDS = [
  registerAdd,
  registerItems,
  registerFiling,
  registerFolders,
  registerSavedSearches,
  registerSave,
  registerRule,
  registerRecords,
  registerDecrypt,
  registerOcr,
  registerMaintenance,
  registerReprocess,
  registerArchives,
  registerWebhook,
];

/** Runs one command line and gives its exit status. */
export async function runCommandLine(args: string[]): Promise<number> {
  // Flushes and reads share this pool, and its default of four lets the flushes hold up the reads.
  process.env.UV_THREADPOOL_SIZE ??= '16';

  process.on('uncaughtExceptionMonitor', logged('the command line crashed'));

  const program = new Command('intray')
    .description('Files Outlook messages, their attachments and encrypted blobs in plain folders.')
    .version(version)
    .option('--library <dir>', 'the library (default: INTRAY_LIBRARY, else Intray in the home folder)')
    .option('--json', 'print one JSON object a line')
    .configureHelp({ showGlobalOptions: true })
    .showHelpAfterError('Run it with --help to see what it takes.')
    .exitOverride();
  const session = new Session(() => program.opts(), args);
  for (const register of COMMANDS) register(program, session);

  try {
    await program.parseAsync(args, { from: 'user' });
    return session.status;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.usage;
    const failure = toFailure(error, `finish "intray ${program.args[0]}"`);
    session.note(`intray: ${printable(failure.message)}`);
    return failure.code === 'usage' ? EXIT.usage : EXIT.failed;
  } finally {
    await session.close();
  }
}

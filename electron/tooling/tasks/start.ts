import { COMMAND_LINE, prepareCommandLine } from '../build.ts';
import { hasDisplay } from '../display.ts';
import { prepareApp } from '../electron-runtime.ts';
import { exitStatus, PROJECT } from '../programs.ts';

export default async function start(inputs: string[]): Promise<void> {
  // npm has moved to the project's folder, but relative inputs mean where the user stood.
  const cwd = process.env.INIT_CWD ?? PROJECT;
  process.exitCode = hasDisplay() ? await openWindow(inputs, cwd) : await storeInTerminal(inputs, cwd);
}

async function openWindow(inputs: string[], cwd: string): Promise<number> {
  // An editor's terminal may set this, and Electron would then open no window.
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  return exitStatus(await prepareApp(), [PROJECT, ...inputs], { cwd, env });
}

async function storeInTerminal(inputs: string[], cwd: string): Promise<number> {
  await prepareCommandLine();
  const intray = (...args: string[]): Promise<number> => exitStatus(process.execPath, [COMMAND_LINE, ...args], { cwd });
  if (inputs.length === 0) {
    console.error('There is no display to open the window on. To store files from here: npm start -- test/samples');
    return intray('--help');
  }
  console.error('There is no display, so Intray runs in the terminal.');
  const added = await intray('add', ...inputs);
  console.log();
  return Math.max(added, await intray('list', '--all'));
}

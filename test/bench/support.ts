import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { parseArgs } from 'node:util';
import { COMMAND_LINE } from '../../electron/tooling/build.ts';
import { PROJECT } from '../../electron/tooling/programs.ts';
import { bundleScript } from '../support/bundle-script.ts';

/** An environment in which Intray starts as many threads as it ever does. */
export const MANY_CORES = {
  NODE_OPTIONS: `--require ${JSON.stringify(join(PROJECT, 'test', 'bench', 'many-cores.cjs'))}`,
};

export type Runtime = 'node' | 'electron';

export interface Measurement {
  seconds: number;
  /** In user and system mode, of all its threads and children. */
  cpuSeconds: number;
  /** Peak resident memory of the largest process, in millions of bytes. */
  megabytes: number;
  stdout: string;
}

interface Options {
  cwd?: string;
  env?: NodeJS.ProcessEnv;
  limitSeconds?: number;
  /** For output that is too long to keep. */
  isSilent?: boolean;
  /** Accepts the exit status 1, and drops the errors. */
  mayFail?: boolean;
}

/** Gives `work` an empty folder, and deletes it afterwards. */
export async function withScratchFolder<T>(work: (folder: string) => Promise<T>, parent = tmpdir()): Promise<T> {
  const folder = mkdtempSync(join(parent, 'intray-bench-'));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Bundles one of this folder's scripts, inside the project, where it finds better-sqlite3. */
export async function bundled(name: string): Promise<string> {
  const script = join(PROJECT, 'node_modules', '.cache', 'bench', name, 'script.cjs');
  await bundleScript(join(PROJECT, 'test', 'bench', `${name}.ts`), script);
  return script;
}

/** Runs a program under GNU time and timeout, and throws unless it succeeds within the limit. */
export function measure(program: string, args: string[], options: Options = {}) {
  const { cwd, env, limitSeconds = 900, isSilent, mayFail } = options;
  return withScratchFolder(async (folder): Promise<Measurement> => {
    const report = join(folder, 'usage');
    const started = performance.now();
    const child = spawn(
      'timeout',
      ['-sKILL', `${limitSeconds}`, 'time', '-qf%M %U %S', '-o', report, program, ...args],
      {
        cwd,
        env: { ...process.env, ...env },
        stdio: ['ignore', isSilent ? 'ignore' : 'pipe', mayFail ? 'ignore' : 'inherit'],
      },
    );
    const [stdout, [status]] = await Promise.all([isSilent ? '' : text(child.stdout), once(child, 'exit')]);
    const seconds = (performance.now() - started) / 1000;
    if (status !== 0 && !(mayFail && status === 1))
      throw new Error(`${program} ${args.join(' ')} failed after ${seconds.toFixed(1)} s.`);
    const [kibibytes, user, system] = readFileSync(report, 'utf8').split(' ').map(Number);
    return { seconds, cpuSeconds: user + system, megabytes: (kibibytes * 1024) / 1e6, stdout };
  });
}

/** Runs a script in Node, or in Electron's runtime, where the window's engine runs. */
export function measureScript(runtime: Runtime, args: string[], options: Options = {}) {
  if (runtime === 'node') return measure(process.execPath, args, options);
  const env = { ...options.env, ELECTRON_RUN_AS_NODE: '1' };
  return measure(String(process.env.INTRAY_ELECTRON), args, { ...options, env });
}

export function measureIntray(runtime: Runtime, args: string[], options?: Options) {
  return measureScript(runtime, [COMMAND_LINE, ...args], options);
}

/**
 * Runs the contenders in turn, round after round, so that a slow spell of the machine falls on all alike.
 * Each run gets an empty folder. Prints and returns each contender's median time and highest memory.
 */
export async function compare(contenders: Record<string, (folder: string) => Promise<Measurement>>, rounds = 3) {
  const entries = Object.entries(contenders).map(([name, run]) => ({ name, run, runs: [] as Measurement[] }));
  for (let round = 0; round < rounds; round++) {
    for (const { run, runs } of entries) runs.push(await withScratchFolder(run));
  }
  const results = entries.map(({ name, runs }) => {
    const times = runs.map((run) => run.seconds);
    const megabytes = Math.max(...runs.map((run) => run.megabytes));
    return { name, seconds: median(times), fastest: Math.min(...times), slowest: Math.max(...times), megabytes };
  });
  printTable(
    results.map(({ name, seconds, fastest, slowest, megabytes }) => ({
      Contender: name,
      [`Seconds, median of ${rounds}`]: seconds.toFixed(2),
      Range: `${fastest.toFixed(2)}–${slowest.toFixed(2)}`,
      'Peak MB': Math.round(megabytes),
    })),
  );
  return results;
}

/** So that no contender flushes what another, or the set-up, left behind. */
export function afterSync(run: (folder: string) => Promise<Measurement>) {
  return (folder: string) => {
    execFileSync('sync');
    return run(folder);
  };
}

export function roundsIn(args: string[]) {
  return Number(
    parseArgs({ args, options: { rounds: { type: 'string', default: '5' } }, strict: false }).values.rounds,
  );
}

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}

/** Prints a Markdown table whose columns are the keys of the first row. */
export function printTable(rows: Record<string, string | number>[]): void {
  const headings = Object.keys(rows[0]);
  const cells = rows.map((row) => headings.map((heading) => String(row[heading])));
  const widths = headings.map((heading, column) => Math.max(heading.length, ...cells.map((row) => row[column].length)));
  for (const row of [headings, widths.map((width) => '-'.repeat(width)), ...cells]) {
    console.log(`| ${row.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`);
  }
  console.log();
}

/** The columns that sum up some waits, in milliseconds. */
export function waitColumns(times: number[]) {
  const sorted = times.toSorted((a, b) => a - b);
  return {
    'Median ms': Math.round(median(sorted)),
    '95th percentile': Math.round(sorted[Math.ceil(sorted.length * 0.95) - 1]),
    Longest: Math.round(sorted.at(-1)),
  };
}

import { appendFileSync, existsSync, mkdirSync, readFileSync, renameSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { cachePath } from './locations.ts';

// One file for all processes. It must hold nothing of the user's, and an error's message quotes names and paths. So it
// gets only fixed words, an error's type and code, and places in Intray's own code.

/** The log is two files of at most this size, the older of which is dropped when the newer is full. */
const FILE_BYTES = 512 * 1024;
const MOST_CAUSES = 4;
const FRAME = /^ +at (?:([\w$.#<> [\]]+) \()?.*?([\w.-]+:\d+:\d+)\)?$/gm;
const IDENTIFIER = /^[\w-]{1,40}$/;

/** Accepts a literal, and refuses a string that is put together at run time. */
type Fixed<Text extends string> = Text & (object extends Record<Text, true> ? never : unknown);

let lastEntry = '';

/** Never throws. An entry that repeats the last is left out, so that a loop cannot flood the log. */
export function log<Text extends string>(event: Fixed<Text>, error?: unknown): void {
  const entry = `${event}${error === undefined ? '' : `: ${describe(error)}`}\n`;
  if (entry === lastEntry) return;
  lastEntry = entry;
  try {
    const path = logPath();
    const size = statSync(path, { throwIfNoEntry: false })?.size;
    if (size === undefined) mkdirSync(dirname(path), { recursive: true });
    else if (size > FILE_BYTES) renameSync(path, `${path}.old`);
    appendFileSync(path, `${new Date().toISOString()} ${process.type ?? 'node'} ${process.pid} ${entry}`);
  } catch {
    // There is nowhere left to report this.
  }
}

/** For `catch` on a promise whose failure needs no more than an entry. */
export function logged<Text extends string>(event: Fixed<Text>): (error: unknown) => undefined {
  return (error) => void log<Text>(event, error);
}

export function logTail(lines: number): string {
  const files = [`${logPath()}.old`, logPath()].filter((path) => existsSync(path));
  const text = files.map((path) => readFileSync(path, 'utf8')).join('');
  return text.split('\n').slice(-lines).join('\n');
}

function logPath(): string {
  return process.env.INTRAY_LOG || cachePath('intray.log');
}

function describe(error: unknown, depth = 0): string {
  const { name, code, syscall, message = '', stack = '', cause }: Partial<NodeJS.ErrnoException> = Object(error);
  const facts = [name, code, syscall].filter((fact) => fact !== undefined && IDENTIFIER.test(String(fact)));
  const frames = Array.from(String(stack).replace(message, '').matchAll(FRAME), ([, caller = '', place]) => {
    return `\n    at ${place} ${caller}`.trimEnd();
  });
  const causes = cause && depth < MOST_CAUSES ? `\n  caused by ${describe(cause, depth + 1)}` : '';
  return facts.join(' ') + frames.join('') + causes;
}

import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { prepareCommandLine } from '../build.ts';
import { requirePackages } from '../debian.ts';
import { prepareApp } from '../electron-runtime.ts';
import { PROJECT, TaskError } from '../programs.ts';

const FOLDER = join(PROJECT, 'test', 'bench');
const SUFFIX = '.bench.ts';

/** Runs the named benchmarks, or all. Arguments from the first `--option` on go to each of them. */
export default async function bench(args: string[]): Promise<void> {
  const known = readdirSync(FOLDER)
    .filter((file) => file.endsWith(SUFFIX))
    .map((file) => file.slice(0, -SUFFIX.length));
  const firstOption = args.findIndex((argument) => argument.startsWith('-'));
  const names = firstOption < 0 ? args : args.slice(0, firstOption);
  const unknown = names.find((name) => !known.includes(name));
  if (unknown) throw new TaskError(`There is no benchmark "${unknown}". Choose from: ${known.join(', ')}.`);

  await requirePackages(['time', 'openssl', 'zip']);
  process.env.INTRAY_ELECTRON = await prepareApp();
  await prepareCommandLine();
  console.log(`${cpus().length} × ${cpus()[0]?.model}, Node ${process.versions.node}`);
  for (const name of names.length > 0 ? names : known) {
    console.log(`\n## ${name}\n`);
    const benchmark = await import(/* @vite-ignore */ join(FOLDER, name + SUFFIX));
    await benchmark.default(args.slice(names.length));
  }
}

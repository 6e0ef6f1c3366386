import { createHash } from 'node:crypto';
import {
  chmodSync,
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { WRITE_CODE_CACHE } from '../cli/code-cache.ts';
import { compiledBinding, sqliteBinding, sqlitePackageFolder } from '../engine/catalogue/sqlite/binding.ts';
import { COMPILED_BINDING } from '../engine/catalogue/sqlite/compile-binding.ts';
import { PRIVATE_FOLDER } from '../engine/layout.ts';
import { PROJECT, run, runTool, TO_STDERR } from './programs.ts';
import { SHIPPED_FILES } from './shipped-files.ts';

const DIST = join(PROJECT, 'dist');
const STAMP = join(DIST, '.sources');

export const COMMAND_LINE = join(DIST, 'intray.cjs');

/** Bundles the sources into dist/, unless it already holds a bundle of exactly these. */
export async function bundle(): Promise<void> {
  const digest = sourcesDigest();
  if (existsSync(STAMP) && readFileSync(STAMP, 'utf8') === digest) return;
  rmSync(DIST, { recursive: true, force: true });
  await runTool('vite', 'vite', ['build'], { ...TO_STDERR, env: { ...process.env, NODE_ENV: 'production' } });
  chmodSync(COMMAND_LINE, 0o755);
  cpSync(join(PROJECT, 'LICENSE'), join(DIST, 'licenses', 'intray.txt'));
  for (const [name, path] of Object.entries(SHIPPED_FILES)) {
    cpSync(join(PROJECT, 'node_modules', path), join(DIST, name));
  }
  // This needs no SQLite binding, which may not be compiled yet.
  await writeCodeCache('--version');
  writeFileSync(STAMP, digest);
}

export async function prepareCommandLine(): Promise<void> {
  await bundle();
  if (sqliteBinding()) installCompiledBinding();
  const library = mkdtempSync(join(tmpdir(), 'intray-'));
  try {
    mkdirSync(join(library, PRIVATE_FOLDER));
    await writeCodeCache('list', '--json', '--library', library);
  } finally {
    rmSync(library, { recursive: true });
  }
}

/** The cache holds the functions that this command calls. */
function writeCodeCache(...args: string[]): Promise<void> {
  const env = { ...process.env, [WRITE_CODE_CACHE]: '1' };
  return run(process.execPath, [COMMAND_LINE, ...args], { env, stdio: ['ignore', 'ignore', 2] });
}

/** Puts the binding inside better-sqlite3, where any runtime finds it without a cache, and packaging does too. */
export function installCompiledBinding(): void {
  const installed = join(sqlitePackageFolder(), COMPILED_BINDING);
  if (!existsSync(installed)) cpSync(compiledBinding(), installed);
}

function sourcesDigest(): string {
  const sources = ['electron', 'renderer', 'native-docs/images']
    .flatMap((folder) =>
      readdirSync(join(PROJECT, folder), { recursive: true, encoding: 'utf8' }).map((path) =>
        join(PROJECT, folder, path),
      ),
    )
    .filter((path) => statSync(path).isFile());
  const settings = ['package.json', 'package-lock.json', 'tsconfig.json', 'vite.config.ts', 'native-docs/guide.md'];
  const hash = createHash('sha256');
  for (const path of [...sources.sort(), ...settings.map((name) => join(PROJECT, name))]) {
    hash.update(path).update(readFileSync(path));
  }
  return hash.digest('hex');
}

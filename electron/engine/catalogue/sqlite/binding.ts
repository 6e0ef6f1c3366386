import { existsSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { appFileSystem, cachePath } from '../../locations.ts';
import { COMPILED_BINDING, compileBinding } from './compile-binding.ts';

const PACKAGE = 'better-sqlite3';

/** On an older Node-API (Node 20, Electron 33) the prebuilt binaries crash the process instead of throwing. */
const PREBUILD_NODE_API = 10;

let binding: string | undefined;

/** The value for better-sqlite3's `nativeBinding` option: undefined wherever its own prebuilt binary works. */
export function sqliteBinding(): string | undefined {
  if (Number(process.versions.napi) < PREBUILD_NODE_API) binding ??= compiledBinding();
  return binding;
}

/** A binding that loads on any Node-API: the one inside the package, else a cached one, compiled on first use. */
export function compiledBinding(): string {
  const installed = join(sqlitePackageFolder(), COMPILED_BINDING);
  if (appFileSystem().existsSync(installed)) return installed;

  const { version }: { version: string } = createRequire(import.meta.filename)(`${PACKAGE}/package.json`);
  const cached = cachePath(`better-sqlite3-${version}-${process.platform}-${process.arch}.node`);
  if (!existsSync(cached)) compileBinding(realpathSync(sqlitePackageFolder()), cached);
  return cached;
}

/** Not `require.resolve`, which for a package with `exports` first loads Node's resolver of ES modules. */
export function sqlitePackageFolder(): string {
  const folders = createRequire(import.meta.filename).resolve.paths(PACKAGE) ?? [];
  const folder = folders.map((each) => join(each, PACKAGE)).find((each) => appFileSystem().existsSync(each));
  if (!folder) throw new Error(`${PACKAGE} is not installed`);
  return folder;
}

/** By its folder, for the same reason. */
export function loadSqlite(): typeof import('better-sqlite3') {
  return createRequire(import.meta.filename)(sqlitePackageFolder());
}

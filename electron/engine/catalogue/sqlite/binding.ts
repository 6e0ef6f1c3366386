import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { appFileSystem, cachePath } from '../../locations.ts';
import { COMPILED_BINDING, compileBinding } from './compile-binding.ts';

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

  const { version }: { version: string } = createRequire(import.meta.url)('better-sqlite3/package.json');
  const cached = cachePath(`better-sqlite3-${version}-${process.platform}-${process.arch}.node`);
  if (!existsSync(cached)) compileBinding(sqlitePackageFolder(), cached);
  return cached;
}

export function sqlitePackageFolder(): string {
  return dirname(createRequire(import.meta.url).resolve('better-sqlite3/package.json'));
}

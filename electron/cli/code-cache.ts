// Compiling the command line takes half as long as starting Node, so the build keeps what V8 made of it.
// Node has `module.enableCompileCache` for this only from version 22.
import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { Script } from 'node:vm';

/** The build sets this variable for one run, at whose end the cache is written. */
export const WRITE_CODE_CACHE = 'INTRAY_WRITE_CODE_CACHE';

/** Loads a bundle that lies beside the calling script. V8 passes over a cache that another version wrote. */
export function requireWithCodeCache<Exports>(filename: string): Exports {
  const cache = `${filename}.cache`;
  const isWriting = process.env[WRITE_CODE_CACHE] === '1';
  if (!isWriting && !existsSync(cache)) return require(filename);

  const source = `(function (exports, require, module, __filename, __dirname) {${readFileSync(filename, 'utf8')}\n})`;
  const script = new Script(source, { filename, cachedData: isWriting ? undefined : readFileSync(cache) });
  if (isWriting) process.on('exit', () => replaceFile(cache, script.createCachedData()));

  const module = { exports: {}, loaded: true } as NodeJS.Module;
  // Its chunks require it in turn.
  require.cache[filename] = module;
  script.runInThisContext()(module.exports, require, module, filename, dirname(filename));
  return module.exports;
}

/** In one step, since a command may start meanwhile. */
function replaceFile(path: string, bytes: Buffer): void {
  const draft = `${path}.${process.pid}`;
  writeFileSync(draft, bytes);
  renameSync(draft, path);
}

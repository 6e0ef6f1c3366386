import { createRequire } from 'node:module';

/** Finds a built file through the package's `imports`, so the answer is the same from source and from any bundle. */
export function distPath(name: string): string {
  return createRequire(import.meta.url).resolve(`#dist/${name}`);
}

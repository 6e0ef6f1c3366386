import { setFlagsFromString } from 'node:v8';
import { readShippedFile } from '../../locations.ts';

/** Tesseract's WebAssembly. It crosses threads, and keeps the machine code that any of them has made of it. */
export interface Program {
  module: WebAssembly.Module;
  isRelaxed: boolean;
}

/** The build for relaxed SIMD takes a quarter less time. */
export async function compileProgram(): Promise<Program> {
  // Node 20 has the finished instructions, but behind a flag that the next V8 turned on.
  if (process.versions.v8.startsWith('11.3.')) setFlagsFromString('--experimental-wasm-relaxed-simd');
  const compile = (name: string): Promise<WebAssembly.Module> =>
    WebAssembly.compile(readShippedFile(`ocr/${name}.wasm`) as BufferSource);
  const relaxed = await compile('tesseract-relaxed').catch(() => undefined);
  return { module: relaxed ?? (await compile('tesseract')), isRelaxed: relaxed !== undefined };
}

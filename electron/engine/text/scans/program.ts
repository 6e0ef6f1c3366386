import { readShippedFile } from '../../locations.ts';
import { tuneForScans } from '../../v8-tuning.ts';

/** Tesseract's WebAssembly. It crosses threads, and keeps the machine code that any of them has made of it. */
export interface Program {
  module: WebAssembly.Module;
  isRelaxed: boolean;
}

/** The build for relaxed SIMD takes a quarter less time. */
export async function compileProgram(): Promise<Program> {
  tuneForScans();
  const compile = (name: string): Promise<WebAssembly.Module> =>
    WebAssembly.compile(readShippedFile(`ocr/${name}.wasm`) as BufferSource);
  const relaxed = await compile('tesseract-relaxed').catch(() => undefined);
  return { module: relaxed ?? (await compile('tesseract')), isRelaxed: relaxed !== undefined };
}

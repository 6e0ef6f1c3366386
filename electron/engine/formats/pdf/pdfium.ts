import type { WrappedPdfiumModule } from '@embedpdf/pdfium';
import { readShippedFile } from '../../locations.ts';

/** What is used of Emscripten's runtime, which the package leaves untyped. */
interface Runtime {
  /** Replaced whenever the memory grows, so never keep it across a call into PDFium. */
  HEAPU8: Uint8Array;
  wasmExports: { malloc(size: number): number; free(pointer: number): void };
  addFunction(callback: (...values: number[]) => number, signature: string): number;
  removeFunction(pointer: number): void;
}

/** PDFium's C functions, under their own names. Handles and pointers are numbers, and 0 is null. */
export type Pdfium = Omit<WrappedPdfiumModule, 'pdfium'> & { runtime: Runtime };

let loading: Promise<Pdfium> | undefined;

/** One instance a thread. Its calls block, so use it only in a worker that can be stopped. */
export function loadPdfium(): Promise<Pdfium> {
  loading ??= instantiate();
  return loading;
}

/** After a trap its memory cannot be trusted. The next `loadPdfium` starts afresh. */
export function discardPdfium(): void {
  loading = undefined;
}

async function instantiate(): Promise<Pdfium> {
  const { init } = await import('@embedpdf/pdfium');
  const silent = (): void => {};
  const { pdfium, ...functions } = await init({
    wasmBinary: readShippedFile('pdfium.wasm'),
    print: silent,
    printErr: silent,
  });
  functions.PDFiumExt_Init();
  return { ...functions, runtime: pdfium as unknown as Runtime };
}

/** Zeroed memory inside PDFium. Give it back with `runtime.wasmExports.free`. */
export function allocate({ runtime }: Pdfium, size: number): number {
  const pointer = runtime.wasmExports.malloc(Math.max(1, size));
  if (pointer === 0) throw new RangeError('it needs more memory than PDFium can have');
  runtime.HEAPU8.fill(0, pointer, pointer + size);
  return pointer;
}

/** Lends `size` zeroed bytes inside PDFium, for a call's output or input. */
export function withMemory<T>(pdfium: Pdfium, size: number, use: (pointer: number) => T): T {
  const pointer = allocate(pdfium, size);
  try {
    return use(pointer);
  } finally {
    pdfium.runtime.wasmExports.free(pointer);
  }
}

/** A view of PDFium's memory, valid until the next call into it. */
export function memoryAt({ runtime }: Pdfium, pointer: number, size: number): Buffer {
  return Buffer.from(runtime.HEAPU8.buffer, pointer, size);
}

/** Lays out a C struct whose fields are all 32 bits wide. */
export function writeStruct(pdfium: Pdfium, pointer: number, fields: number[]): void {
  new Uint32Array(pdfium.runtime.HEAPU8.buffer, pointer, fields.length).set(fields);
}

import type { Input } from '../engine/ingest/sources/input.ts';
import { isS3Address, parseAddress } from '../engine/s3/address.ts';

/** The inputs that `add` was given. `name` is that of standard input. */
export async function* inputsFrom(
  sources: string[],
  name: string,
  libraryRoot: string,
  signal: AbortSignal,
): AsyncIterable<Input> {
  const { addAbortSignal } = await import('node:stream');
  const { streamInput } = await import('../engine/ingest/sources/input.ts');
  const { inputsAt } = await import('../engine/ingest/sources/file-inputs.ts');
  const paths: string[] = [];
  for (const source of sources) {
    if (source !== '-' && !isS3Address(source)) {
      paths.push(source);
      continue;
    }
    yield* inputsAt(paths.splice(0), libraryRoot);
    if (source === '-') yield streamInput({ source, name, chunks: addAbortSignal(signal, process.stdin) });
    else yield* (await import('../engine/ingest/sources/s3-inputs.ts')).s3Inputs(source, signal);
  }
  yield* inputsAt(paths, libraryRoot);
}

/** One file or one object. */
export async function inputAt(source: string, signal: AbortSignal): Promise<Input> {
  if (!isS3Address(source)) return (await import('../engine/ingest/sources/file-inputs.ts')).fileInput(source);
  return (await import('../engine/ingest/sources/s3-inputs.ts')).objectInput(parseAddress(source), signal);
}

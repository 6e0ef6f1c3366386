import type { Chunks } from '../bytes/content.ts';
import { sha256Of } from '../bytes/file-content.ts';
import type { TakenFiles } from '../catalogue/taken-files.ts';
import type { AddOptions, Ingest } from '../ingest/ingest.ts';
import { fileInput } from '../ingest/sources/file-inputs.ts';
import { failedInput, type Input } from '../ingest/sources/input.ts';
import { readError } from '../system-errors.ts';
import { isUnchanged, type Sighting, sight } from './arrivals.ts';

type Hashed = Sighting & { sha256: string };

/** Stores files that have stopped changing. */
export async function take(
  ingest: Ingest,
  files: Sighting[],
  taken: TakenFiles,
  options: AddOptions,
): Promise<{ done: Hashed[]; failed: Sighting[] }> {
  const started: (Sighting | Hashed)[] = [];
  const done: Hashed[] = [];
  const failed: Sighting[] = [];

  async function* inputs(): AsyncGenerator<Input> {
    for (const file of files) {
      const input = {
        ...fileInput(file.location),
        sourcePath: file.path,
        folders: file.path.split('/').slice(0, -1),
        modifiedAt: new Date(file.modified),
      };
      const sha256 = await sha256Of(chunksOf(input, options.signal)).catch((error) => readError(error, input.source));
      // Its turn may come long after it was seen. If it has moved on, the next look at the folder finds it again.
      const now = await sight(file.path, file.location);
      if (options.signal?.aborted) return;
      if (!now || !isUnchanged(file, now)) continue;
      if (typeof sha256 !== 'string') {
        started.push(file);
        yield failedInput(input.source, sha256);
      } else if (taken.hasContent(file, sha256)) {
        done.push({ ...file, sha256 });
      } else {
        started.push({ ...file, sha256 });
        yield input;
      }
    }
  }

  await ingest.add(inputs(), {
    ...options,
    onResult(result) {
      const file = started.shift();
      if (result.outcome === 'failed' && /^(cancelled|source-changed)$/.test(result.error.code)) return;
      if (file && 'sha256' in file && result.outcome !== 'failed') done.push(file);
      else if (file) failed.push(file);
      options.onResult(result);
    },
  });
  return { done, failed };
}

async function* chunksOf(input: Input, signal: AbortSignal | undefined): Chunks {
  const opened = await input.open();
  try {
    for await (const chunk of 'content' in opened ? opened.content.chunks() : opened.chunks) {
      signal?.throwIfAborted();
      yield chunk;
    }
  } finally {
    await opened.close();
  }
}

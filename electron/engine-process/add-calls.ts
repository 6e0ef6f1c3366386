import type { AddResult } from '../contract/result.ts';
import type { SecretInput } from '../contract/secret.ts';
import { counted } from '../contract/wording.ts';
import { parseSecret } from '../engine/crypto/secret.ts';
import type { AddOptions, Ingest } from '../engine/ingest/ingest.ts';
import { inputsAt } from '../engine/ingest/sources/file-inputs.ts';
import { type Input, streamInput } from '../engine/ingest/sources/input.ts';
import type { Library } from '../engine/storage/library.ts';
import type { Report } from '../main/engine-protocol.ts';
import type { Background } from './background.ts';
import { type CallContext, type CallHandlers, workOptions } from './call-context.ts';

/** Calls that store something. */
export function addCalls(library: Library, ingest: Ingest, background: Background) {
  function addOptions(remembered: SecretInput[], context: CallContext): AddOptions {
    return {
      ...workOptions(context),
      rememberedSecrets: remembered.map(parseSecret),
      onStart: (source) => context.report({ type: 'started', source }),
      onResult: (result) => context.report(resultReport(library, result)),
    };
  }

  return {
    'add-paths': ({ paths, skip, remembered }, context) =>
      background.yieldTo(async () => {
        const inputs = (): AsyncIterable<Input> => inputsAt(paths, library.root);
        const adding = ingest.add(without(inputs(), new Set(skip)), addOptions(remembered, context));
        await Promise.all([adding, count(inputs(), context)]);
      }),

    'add-stream': ({ name, size = null, remembered }, context) =>
      background.yieldTo(() =>
        ingest.add([streamInput({ name, chunks: context.input })], {
          ...addOptions(remembered, context),
          // The size is only a hint, so the input is not held to it.
          onProgress: (progress) =>
            context.report({ type: 'progress', progress: { ...progress, total: progress.total ?? size } }),
        }),
      ),

    unlock: ({ ids, secret }, context) =>
      background.yieldTo(async () => {
        const parsed = parseSecret(secret);
        context.report({ type: 'counted', inputs: ids.length });
        for (const id of ids) {
          context.signal.throwIfAborted();
          const result = await ingest.unlock(id, parsed, workOptions(context));
          context.report(resultReport(library, { ...result, source: library.items.find(id)?.name ?? id }));
        }
      }),
  } satisfies Partial<CallHandlers>;
}

export function resultReport(library: Library, result: AddResult): Report {
  return { type: 'result', result, note: noteOn(library, result) };
}

function noteOn(library: Library, result: AddResult): string | undefined {
  if (result.outcome === 'failed') return undefined;
  if (result.outcome === 'duplicate') return 'It is already in the library.';
  const { kind, status } = library.items.get(result.id);
  if (status === 'locked') return 'It is locked. Select it to enter its password or key.';
  if (status === 'partial') return 'Kept whole, but not fully unpacked.';
  if (status === 'unverified') return 'Decrypted, but nothing proves that the key was right.';
  const attachments = kind === 'message' ? library.items.childrenOf(result.id).filter(({ inline }) => !inline) : [];
  return attachments.length > 0 ? counted(attachments.length, 'attachment') : undefined;
}

async function* without(inputs: AsyncIterable<Input>, sources: Set<string>): AsyncGenerator<Input> {
  for await (const input of inputs) if (!sources.has(input.source)) yield input;
}

/** A walk of its own, so that storing need not wait for the total. */
async function count(inputs: AsyncIterable<Input>, { signal, report }: CallContext): Promise<void> {
  let total = 0;
  for await (const _ of inputs) {
    if (signal.aborted) return;
    total += 1;
  }
  report({ type: 'counted', inputs: total });
}

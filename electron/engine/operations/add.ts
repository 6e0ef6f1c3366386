import type { Filing } from '../../contract/filing.ts';
import type { AddRequest, Keys, Unpacking } from '../../contract/operations.ts';
import type { GivenSecret } from '../../contract/secret.ts';
import type { Secret } from '../crypto/secret.ts';
import { checkedFiling, completeTree } from '../ingest/filing.ts';
import type { AddOptions } from '../ingest/ingest.ts';
import { inputsAt, type TreeOptions } from '../ingest/sources/file-inputs.ts';
import type { Input } from '../ingest/sources/input.ts';
import { streamInput } from '../ingest/sources/input.ts';
import { isS3Address } from '../s3/address.ts';
import type { Context, Handlers } from './context.ts';

export const handlers = {
  async add(request, context) {
    const options = { ...(await addOptions(request, context)), sha256: request.sha256 };
    context.shared.library({ create: true });
    const ingest = await context.shared.ingest();
    const tree: string[][] = [];
    const inputs = inputsOf(request, context, (names) => tree.push(names));
    const adding = context.whileStoring(() => ingest.add(inputs, options));
    await Promise.all([adding, request.reportCount && count(inputsOf({ ...request, skip: [] }, context), context)]);
    if (request.keepFolders && !context.signal.aborted) completeTree(context.library, tree, options);
  },

  async unlock({ ids, secret: given, sha256, noUnpack }, context) {
    const secret = await readSecret(given);
    const { signal, onProgress } = context;
    const ingest = await context.shared.ingest();
    context.report({ type: 'counted', inputs: ids.length });
    await context.whileStoring(async () => {
      for (const id of ids) {
        signal.throwIfAborted();
        const result = await ingest.unlock(id, secret, { sha256, noUnpack, signal, onProgress });
        context.onResult({ ...result, source: context.library.items.find(id)?.name ?? id });
      }
    });
  },

  async unpack({ id, ...keys }, context) {
    const options = await addOptions(keys, context);
    const ingest = await context.shared.ingest();
    await context.whileStoring(async () => context.onResult(await ingest.unpack(id, options)));
  },

  async watch({ folder, mustExist, settleMs, ...keys }, context) {
    const options = await addOptions(keys, context);
    const { watchFolder } = await import('../watch/watch.ts');
    await watchFolder(context.shared.library({ create: true }), await context.shared.ingest(), folder, {
      ...options,
      mustExist,
      settleMs,
      onNotice: (text, isTrouble) => context.report({ type: 'notice', text, isTrouble }),
    });
  },
} satisfies Partial<Handlers>;

async function readSecret(given: GivenSecret): Promise<Secret> {
  return (await import('../crypto/secret.ts')).readSecret(given);
}

export async function addOptions(
  request: Keys & Filing & Unpacking,
  context: Context,
): Promise<AddOptions & { signal: AbortSignal }> {
  const { job, onResult } = context;
  return {
    ...job,
    secret: request.secret && (await readSecret(request.secret)),
    rememberedSecrets: await Promise.all((request.remembered ?? []).map(readSecret)),
    ...checkedFiling(() => context.shared.library({ create: true }), request),
    noUnpack: request.noUnpack,
    onResult,
    onStart: (source) => context.report({ type: 'started', source }),
  };
}

async function* inputsOf(
  { sources, skip, foundIn }: AddRequest,
  context: Context,
  onFolder?: TreeOptions['onFolder'],
): AsyncGenerator<Input> {
  const tree = { foundIn: foundIn && new Set(foundIn), onFolder };
  const skipped = new Set(skip);
  const paths: string[] = [];
  // Neighbouring paths are looked at together, since on a share each is a round trip.
  async function* gathered(): AsyncGenerator<Input> {
    for await (const input of inputsAt(paths.splice(0), context.library.root, tree))
      if (!skipped.has(input.source)) yield input;
  }
  for (const source of sources) {
    if (typeof source === 'string' && !isS3Address(source)) {
      paths.push(source);
      continue;
    }
    yield* gathered();
    if (typeof source !== 'string') yield streamInput({ ...source, chunks: context.input });
    else yield* (await import('../ingest/sources/s3-inputs.ts')).s3Inputs(source, context.signal);
  }
  yield* gathered();
}

/** A walk of its own, so that storing need not wait for the total. */
async function count(inputs: AsyncIterable<Input>, { signal, report }: Context): Promise<void> {
  let total = 0;
  for await (const _ of inputs) {
    if (signal.aborted) return;
    total += 1;
  }
  report({ type: 'counted', inputs: total });
}

import { posix } from 'node:path';
import { IntrayError } from '../../../contract/failure.ts';
import { type Address, formatAddress, isPrefix, parseAddress } from '../../s3/address.ts';
import { INSTRUCTION_SUFFIX, instructionFor, isEnvelope, wrappedKeyIn } from '../../s3/envelope.ts';
import { findObject, listObjects, objectContent } from '../../s3/read-object.ts';
import { readError } from '../../system-errors.ts';
import { failedInput, type Input, type OpenInput } from './input.ts';

type Listed = Address & { mayHaveInstruction: boolean };

/** The object at an s3:// address, or all under a prefix. What cannot be listed becomes an input that fails. */
export async function* s3Inputs(source: string, signal?: AbortSignal): AsyncGenerator<Input> {
  try {
    const address = parseAddress(source);
    if (!isPrefix(address)) return yield objectInput(address, signal);
    let isEmpty = true;
    for await (const { mayHaveInstruction, ...object } of withoutInstructions(address, signal)) {
      isEmpty = false;
      const sourcePath = object.Key.slice(address.Key.length);
      const folders = [posix.basename(address.Key) || address.Bucket, ...sourcePath.split('/').slice(0, -1)];
      yield { ...objectInput(object, signal, mayHaveInstruction), sourcePath, folders: folders.filter(Boolean) };
    }
    if (isEmpty) throw new IntrayError('not-found', `${source} holds no objects. Check the prefix.`);
  } catch (error) {
    yield failedInput(source, readError(error, source));
  }
}

export function objectInput(address: Address, signal?: AbortSignal, mayHaveInstruction = true): Input {
  const source = formatAddress(address);
  return {
    source,
    name: posix.basename(address.Key),
    async open(): Promise<OpenInput> {
      if (address.Key === '') throw new IntrayError('usage', `${source} is a bucket. Give the key of one object.`);
      const { metadata, ...object } = await findObject(address, signal);
      const needsLook = mayHaveInstruction && object.size > 0 && !isEnvelope(metadata);
      const instruction = needsLook ? await instructionFor(address, signal) : undefined;
      const content = objectContent(object, signal);
      return { content, wrappedKey: wrappedKeyIn({ ...metadata, ...instruction }, source), close: content.close };
    },
  };
}

/** Keys are listed in order, so each is held back only until the listing has passed its instruction file's place. */
async function* withoutInstructions(prefix: Address, signal?: AbortSignal): AsyncGenerator<Listed> {
  const held: Listed[] = [];
  for await (const { Bucket, Key } of listObjects(prefix, signal)) {
    const kept = held.findIndex((object) => Key.startsWith(object.Key) && Key <= object.Key + INSTRUCTION_SUFFIX);
    yield* held.splice(0, kept === -1 ? held.length : kept);
    const owner = held.find((object) => object.Key + INSTRUCTION_SUFFIX === Key);
    if (owner) owner.mayHaveInstruction = true;
    // One that cannot be read is reported when its object is opened.
    const isInstruction = owner && (await instructionFor(owner, signal).then(Boolean, () => true));
    if (!isInstruction) held.push({ Bucket, Key, mayHaveInstruction: false });
  }
  yield* held;
}

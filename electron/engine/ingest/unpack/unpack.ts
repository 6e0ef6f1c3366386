import { messageOf } from '../../../contract/failure.ts';
import type { ItemStatus } from '../../../contract/item.ts';
import type { Content } from '../../bytes/content.ts';
import type { FileTree } from '../../filing/arrange.ts';
import type { MessageReader, Part, PartSink } from '../../formats/format.ts';
import { shownInBody } from '../../formats/inline.ts';
import { recognise } from '../../formats/recognise.ts';
import { webLinkWarnings } from '../../formats/web-link.ts';
import { LIMITS } from '../../limits.ts';
import { log } from '../../log.ts';
import { isDiskFault } from '../../system-errors.ts';
import { type SpooledBytes, type Spooler, withContent } from '../sources/spooled-bytes.ts';
import { Budget, limitPassed, UnpackLimitPassed } from './budget.ts';
import { lockOf, takeOverLock } from './locks.ts';

/** A file and all that came out of it. */
export interface Unpacked extends FileTree {
  part: Omit<Part, 'bytes'>;
  spooled: SpooledBytes;
  status: ItemStatus;
  warnings: string[];
  children: Unpacked[];
}

interface Found {
  part: Omit<Part, 'bytes'>;
  spooled: SpooledBytes;
}

export interface UnpackOptions extends Pick<PartSink, 'mayUseLibraries'> {
  /** How many items the input lies within. */
  depth: number;
  /** The reason not to parse it. */
  keepWhole?: string;
}

const MAX_WARNINGS = 20;

/** Unpacks one input, recursively. Damage and limits make it partial; only a fault of the disk makes it fail. */
export async function unpackInput(found: Found, spooler: Spooler, options: UnpackOptions): Promise<Unpacked> {
  const unpacker = new Unpacker(spooler, new Budget(found.spooled.size), options);
  const root = await unpacker.unpack(found, options.depth);
  for (const warning of unpacker.limitsPassed) markPartial(root, warning);
  if (root.format.kind === 'file') root.warnings.push(...webLinkWarnings(root.part.name));
  return root;
}

class Unpacker {
  readonly limitsPassed = new Set<string>();

  constructor(
    private readonly spooler: Spooler,
    private readonly budget: Budget,
    private readonly options: UnpackOptions,
  ) {}

  async unpack({ part, spooled }: Found, depth: number): Promise<Unpacked> {
    const { keepWhole } = this.options;
    const [node, parts] = await withContent(spooled, async (content) => {
      const named = await recognise(content, part);
      const lock = await lockOf(part.name, content, named);
      // A blob may have kept the name of the message inside it.
      const format = lock && named.kind !== 'file' ? await recognise(content, { name: '' }) : named;
      const warnings = [...(part.warnings ?? []), ...(lock ? [lock.warning] : [])];
      const node: Unpacked = {
        part,
        spooled,
        format,
        inline: false,
        status: lock?.status ?? (part.isPartial ? 'partial' : 'ok'),
        warnings,
        message: null,
        children: [],
      };
      if (format.kind === 'file') return [node, []] as const;
      if (keepWhole) {
        markPartial(node, keepWhole);
      } else if (depth >= LIMITS.nesting) {
        this.#passLimit(node, limitPassed(`${LIMITS.nesting} levels of nesting`));
      } else if (format.kind === 'message') {
        return [node, await this.#read(node, content, await format.loadReader())] as const;
      }
      return [node, []] as const;
    });

    const isShown = node.message && parts.length > 0 ? shownInBody(node.message) : undefined;
    for (const found of parts) {
      const child = await this.unpack(found, depth + 1);
      child.inline = isShown?.(found.part, child.format.mediaType) ?? false;
      node.children.push(child);
    }
    takeOverLock(node, node.children);
    return node;
  }

  async #read(node: Unpacked, content: Content, reader: MessageReader): Promise<Found[]> {
    const parts: Found[] = [];
    // Remembered here, so that a reader which wraps or survives such an error cannot hide it.
    let stop: unknown;
    const sink: PartSink = {
      textSuffices: true,
      mayUseLibraries: this.options.mayUseLibraries,
      describe: (message) => {
        node.message = message;
      },
      incomplete: (sentence) => markPartial(node, sentence),
      add: async ({ bytes, ...part }) => {
        if (stop) throw stop;
        try {
          parts.push({ part, spooled: await this.spooler.spool(this.budget.spend(bytes)) });
        } catch (error) {
          if (error instanceof UnpackLimitPassed || isDiskFault(error)) stop = error;
          throw error;
        }
      },
    };

    try {
      await reader(content, sink);
    } catch (error) {
      if (isDiskFault(error)) throw error;
      log('unpacking failed', error);
      if (!stop) markPartial(node, keptWhole(messageOf(error)));
    }
    if (stop instanceof UnpackLimitPassed) this.#passLimit(node, stop);
    else if (stop) throw stop;
    return parts;
  }

  #passLimit(node: Unpacked, { message }: UnpackLimitPassed): void {
    this.limitsPassed.add(message);
    markPartial(node, message);
  }
}

export function keptWhole(cause: string): string {
  return `It could not be unpacked: ${withoutFullStop(cause)}. The original is kept whole.`;
}

export function withoutFullStop(sentence: string): string {
  return sentence.replace(/\.$/, '');
}

function markPartial(node: Unpacked, warning: string): void {
  node.status = 'partial';
  if (node.warnings.includes(warning)) return;
  // The last warning says why unpacking ended, so it always has a place.
  node.warnings.splice(MAX_WARNINGS - 1, 1, warning);
}

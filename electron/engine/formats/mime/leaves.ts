import type { Content } from '../../bytes/content.ts';
import { LIMITS } from '../../limits.ts';
import { LOOKAHEAD_BYTES, SlidingWindow, sliceContent } from '../sliding-window.ts';
import { type Delimiter, findDelimiter } from './boundaries.ts';
import { boundaryOf, describeEntity, type Entity } from './entity.ts';
import { readHeaderFields } from './header-fields.ts';

/** A part whose content is still transfer-encoded. It holds no further parts, unless that encoding hides them. */
export interface Leaf {
  entity: Entity;
  content: Content;
  /** The message ends inside it. */
  cut: boolean;
}

export const CUT_SHORT = 'The message is cut short, so its last part may be incomplete and later ones missing.';
/** Bodies and containers are no items, so the limit on items does not bound them. */
const MOST_ENTITIES = 3 * LIMITS.partsInMessage;
const OPENING_BYTES = 256;
const FIRST_PART = /^\s*(?:This is a multi.*\s+)?--\S+\r?\nContent-(?:Type|Disposition|Transfer-Encoding):/i;

/** Walks a MIME tree in one pass, and yields where its leaves lie without reading them into memory. */
export async function* leavesOf(content: Content, incomplete: (sentence: string) => void): AsyncGenerator<Leaf> {
  const walk = new Walk(content, incomplete);
  try {
    yield* walk.leaves();
  } finally {
    await walk.window.close();
  }
}

/** MIME forbids it. Most multiparts that claim to be in base64 are not, so the content has to look the part. */
function isEncodedMultipart({ mediaType, encoding }: Entity, opening: string): boolean {
  return mediaType.startsWith('multipart/') && encoding === 'base64' && /^\s*[\w+/]{40}[\w+/=\r\n]*$/.test(opening);
}

class Walk {
  readonly window: SlidingWindow;
  /** The multiparts around the current position, outermost first. */
  readonly #open: { entity: Entity; boundary: string; parts: number }[] = [];

  constructor(
    private readonly content: Content,
    private readonly incomplete: (sentence: string) => void,
  ) {
    this.window = new SlidingWindow(content);
  }

  async *leaves(): AsyncGenerator<Leaf> {
    for (let position = 0, count = 0; count < MOST_ENTITIES; count++) {
      const { entity, bodyStart, opening } = await this.#readHeader(position);
      const isContainer = !isEncodedMultipart(entity, opening) && this.#enter(entity);
      let delimiter = await this.#next(bodyStart, isContainer);
      if (isContainer && delimiter?.level === -1)
        delimiter = this.#adopt(delimiter, this.#open.pop()?.entity ?? entity);
      if (!isContainer || delimiter?.level !== this.#open.length - 1 || delimiter.closes) {
        yield this.#leaf(entity, isContainer, bodyStart, delimiter);
      }
      delimiter = await this.#passClosings(delimiter);
      if (!delimiter) {
        if (this.#open.length > 0) this.incomplete(CUT_SHORT);
        return;
      }
      this.#open.length = delimiter.level + 1;
      position = delimiter.end;
    }
    this.incomplete(
      `It has more than the limit of ${LIMITS.partsInMessage.toLocaleString('en')} parts; the rest were not unpacked.`,
    );
  }

  async #readHeader(position: number): Promise<{ entity: Entity; bodyStart: number; opening: string }> {
    const bytes = (await this.window.look(position, LOOKAHEAD_BYTES)).subarray(0, LOOKAHEAD_BYTES);
    const { fields, length, unfinished } = readHeaderFields(bytes);
    if (unfinished && position + bytes.length < this.window.size) {
      this.incomplete('A header is longer than the limit of 1 MiB, so what follows it may not be unpacked.');
    } else if (unfinished && position === 0 && bytes.at(-1) !== 0x0a) {
      this.incomplete(CUT_SHORT);
    }
    const parent = this.#open.at(-1);
    const entity = describeEntity(fields, parent?.entity ?? null, parent ? parent.parts++ : 0);
    const opening = bytes.toString('latin1', length, length + OPENING_BYTES);
    // Programs that strip a message's header leave its parts behind.
    if (!parent && !fields.has('content-type') && FIRST_PART.test(opening)) entity.mediaType = 'multipart/mixed';
    return { entity, bodyStart: position + length, opening };
  }

  #enter(entity: Entity): boolean {
    if (!entity.mediaType.startsWith('multipart/')) return false;
    if (this.#open.length >= LIMITS.nesting) {
      this.incomplete(
        `Its parts are nested deeper than the limit of ${LIMITS.nesting} levels; the deeper ones were not unpacked.`,
      );
      return false;
    }
    this.#open.push({ entity, boundary: boundaryOf(entity), parts: 0 });
    return true;
  }

  #next(position: number, outsideParts: boolean): Promise<Delimiter | null> | null {
    if (this.#open.length === 0 && !outsideParts) return null;
    return findDelimiter(
      this.window,
      position,
      this.#open.map(({ boundary }) => boundary),
      outsideParts,
    );
  }

  #adopt(delimiter: Delimiter, entity: Entity): Delimiter {
    return { ...delimiter, level: this.#open.push({ entity, boundary: delimiter.boundary, parts: 0 }) - 1 };
  }

  /** Parts that follow a closing delimiter reopen the multipart that was closed too early. */
  async #passClosings(first: Delimiter | null): Promise<Delimiter | null> {
    let delimiter = first;
    while (delimiter?.closes) {
      const [closed] = this.#open.splice(delimiter.level);
      delimiter = await this.#next(delimiter.end, true);
      if (closed && delimiter?.level === -1) return this.#adopt(delimiter, closed.entity);
    }
    return delimiter;
  }

  #leaf(entity: Entity, isContainer: boolean, start: number, delimiter: Delimiter | null): Leaf {
    return {
      // A multipart in which no part begins is read as the text that it holds.
      entity: isContainer ? { ...entity, mediaType: 'text/plain' } : entity,
      content: sliceContent(this.content, start, delimiter?.start ?? this.content.size),
      cut: !delimiter && this.#open.length > 0,
    };
  }
}

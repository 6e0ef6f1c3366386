import { Recent } from '../recent.ts';
import type { Content } from './content.ts';

const STRETCH_BYTES = 48 * 1024;
/** A small read that begins in one stretch ends within this much of the next. */
const OVERLAP_BYTES = 8 * 1024;
const KEPT_STRETCHES = 32;

/** For many small reads that mostly lie together, as in a PST. Each read of a file is a trip to another thread or to a share. */
export function withReadAhead(content: Content): Content {
  const stretches = new Recent<Buffer>(KEPT_STRETCHES);
  return {
    size: content.size,
    chunks: (start, end) => content.chunks(start, end),
    async read(position, length) {
      const offset = position % STRETCH_BYTES;
      if (offset + length > STRETCH_BYTES + OVERLAP_BYTES) return content.read(position, length);
      const start = position - offset;
      const stretch = await stretches.get(start, () => content.read(start, STRETCH_BYTES + OVERLAP_BYTES));
      // A copy, so that what the caller keeps does not keep its stretch.
      return Buffer.from(stretch.subarray(offset, offset + length));
    },
  };
}

import type { Match } from './matcher.ts';

/** A passage ends at the first break after so many characters. */
const PASSAGE_LENGTH = 50_000;

/** Text, and where in it each of the nodes that show it begins. */
export interface Passage {
  text: string;
  nodes: { node: Node; start: number }[];
}

/** The text that shows in an element. A word may run through several nodes, but not from one block into the next. */
export function* passagesOf(root: Element): Generator<Passage> {
  let passage: Passage = { text: '', nodes: [] };
  const waiting: (Node | 'break')[] = [root];
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    if (next === 'break') {
      passage.text += '\n';
      if (passage.text.length < PASSAGE_LENGTH) continue;
      yield passage;
      passage = { text: '', nodes: [] };
    } else if (next.nodeType === Node.TEXT_NODE) {
      passage.nodes.push({ node: next, start: passage.text.length });
      passage.text += next.nodeValue;
    } else if (next.nodeType === Node.ELEMENT_NODE) {
      const { display, visibility } = getComputedStyle(next as Element);
      if (display === 'none' || visibility === 'hidden') continue;
      const isBlock = next.nodeName === 'BR' || !['inline', 'contents'].includes(display);
      if (isBlock) waiting.push('break');
      for (let child = next.lastChild; child; child = child.previousSibling) waiting.push(child);
      if (isBlock) waiting.push('break');
    }
  }
  yield passage;
}

/** Static, since every live range slows down each change to its document. */
export function rangeOf({ nodes }: Pick<Passage, 'nodes'>, { start, end }: Match): StaticRange | undefined {
  const [first, last] = [nodes[indexAt(nodes, start)], nodes[indexAt(nodes, end - 1)]];
  if (!first || !last) return undefined;
  const within = (node: Node, offset: number): number => Math.max(0, Math.min(offset, node.nodeValue?.length ?? 0));
  // A frame paints only the ranges that its own window has made.
  return new (first.node.ownerDocument?.defaultView ?? window).StaticRange({
    startContainer: first.node,
    startOffset: within(first.node, start - first.start),
    endContainer: last.node,
    endOffset: within(last.node, end - last.start),
  });
}

export function measurable({ startContainer, startOffset, endContainer, endOffset }: StaticRange): Range {
  const range = new Range();
  range.setStart(startContainer, startOffset);
  range.setEnd(endContainer, endOffset);
  return range;
}

/** The last of the ordered pieces that starts at or before a position. */
export function indexAt(pieces: { start: number }[], position: number): number {
  let [low, high] = [0, pieces.length - 1];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if ((pieces[middle]?.start ?? 0) <= position) low = middle;
    else high = middle - 1;
  }
  return low;
}

import type { Chunks } from '../../bytes/content.ts';

const LONGEST_PIECE = 32 * 1024 * 1024;
const ELEMENT_DEPTH = 3;

/** A whole string, the start of one that the chunk cuts off, or a bracket. */
const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|["[\]{}]/gs;

/**
 * Parses a JSON object too large to hold as text, however it is laid out. It gives each object that lies in an array
 * of the outer object as an `element`, and last the outer object with `0` in their places. Throws a `SyntaxError`.
 */
export async function* splitJson(chunks: Chunks): AsyncGenerator<{ element: unknown } | { outer: unknown }> {
  const decoder = new TextDecoder();
  const tokens = new RegExp(TOKEN);
  const open: string[] = [];
  let outer = '';
  let text = '';
  let scanned = 0;
  const isAtElement = (): boolean => open.length === ELEMENT_DEPTH && open[1] === '[';

  for await (const chunk of chunks) {
    text += decoder.decode(chunk, { stream: true });
    tokens.lastIndex = scanned;
    scanned = text.length;
    let taken = 0;
    for (let match = tokens.exec(text); match; match = tokens.exec(text)) {
      const [token] = match;
      if (token === '"') {
        scanned = match.index;
        break;
      }
      if (token === '[' || token === '{') {
        open.push(token);
        if (!isAtElement()) continue;
        outer += `${text.slice(taken, match.index).trim()}0`;
        taken = match.index;
      } else if (token === ']' || token === '}') {
        if (isAtElement()) {
          yield { element: JSON.parse(text.slice(taken, match.index + 1)) };
          taken = match.index + 1;
        }
        open.pop();
      }
    }
    text = text.slice(taken);
    scanned -= taken;
    if (Math.max(text.length, outer.length) > LONGEST_PIECE) throw new SyntaxError('a part of it is far too long');
  }
  yield { outer: JSON.parse(outer + text) };
}

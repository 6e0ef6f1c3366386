import type { Chunks } from '../../bytes/content.ts';

const LONGEST_PIECE = 32 * 1024 * 1024;
const ELEMENT_DEPTH = 3;

/**
 * Parses a JSON object too large to hold as text, however it is laid out. It gives each object that lies in an array
 * of the outer object as an `element`, and last the outer object with `0` in their paths. Throws a `SyntaxError`.
 */
export async function* splitJson(chunks: Chunks): AsyncGenerator<{ element: unknown } | { outer: unknown }> {
  const decoder = new TextDecoder();
  const open: string[] = [];
  const isAtElement = (): boolean => open.length === ELEMENT_DEPTH && open[1] === '[';
  let outer = '';
  let text = '';
  let position = 0;
  let inString = false;

  for await (const chunk of chunks) {
    text += decoder.decode(chunk, { stream: true });
    let taken = 0;
    // Joined once a chunk, since a string that grows by millions of pieces keeps them all.
    const between: string[] = [];
    for (; position < text.length; position += 1) {
      const character = text[position];
      if (character === '"') {
        inString = !inString;
      } else if (inString) {
        if (character === '\\') position += 1;
      } else if (character === '[' || character === '{') {
        open.push(character);
        if (!isAtElement()) continue;
        between.push(text.slice(taken, position).trim(), '0');
        taken = position;
      } else if (character === ']' || character === '}') {
        if (isAtElement()) {
          yield { element: JSON.parse(text.slice(taken, position + 1)) };
          taken = position + 1;
        }
        open.pop();
      }
    }
    outer += between.join('');
    text = text.slice(taken);
    position -= taken;
    if (Math.max(text.length, outer.length) > LONGEST_PIECE) throw new SyntaxError('a part of it is far too long');
  }
  yield { outer: JSON.parse(outer + text) };
}

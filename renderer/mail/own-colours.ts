const PAPER = /^rgba\(.*, 0\)$|^rgb\(255, 255, 255\)$/;
const PAINTS = ['color', 'background-color', '-webkit-text-fill-color'];
/** Outlook writes replies in this unless told otherwise. */
const REPLY_BLUE = 'rgb(31, 73, 125)';
const LIGHTEST_INK = 160;
const MOST_TINT = 24;

/**
 * Whether a message, as it shows on white paper, has any colour that a dark theme would spoil. Mail programs spell out
 * black text, a white background and blue links where the sender chose nothing, so those do not count.
 */
export function hasOwnColours(document: Document): boolean {
  for (const element of document.querySelectorAll<HTMLElement>('html, body, body *')) {
    const { backgroundColor, backgroundImage, webkitTextFillColor } = getComputedStyle(element);
    if (!PAPER.test(backgroundColor) || backgroundImage !== 'none') return true;
    // No stylesheet can override these.
    if (PAINTS.some((name) => element.style.getPropertyPriority(name))) return true;
    if (!isInk(webkitTextFillColor) && hasText(element) && !element.closest('[href], style')) return true;
  }
  return false;
}

/** Black, a dark grey, or the blue of replies. */
function isInk(colour: string): boolean {
  if (colour === REPLY_BLUE) return true;
  const channels = /^rgba?\((\d+), (\d+), (\d+)/.exec(colour)?.slice(1).map(Number);
  if (!channels) return false;
  const lightest = Math.max(...channels);
  return lightest <= LIGHTEST_INK && lightest - Math.min(...channels) <= MOST_TINT;
}

function hasText(element: Element): boolean {
  return [...element.childNodes].some((node) => node.nodeType === Node.TEXT_NODE && node.nodeValue?.trim());
}

/** What is nearer than this to an edge may lie under a sticky heading. */
const EDGE = 48;

/** Brings something that is out of sight to the middle of each scrolling box and frame around it. */
export function reveal(target: Element | Range): void {
  const inner = target instanceof Range ? target.startContainer.parentElement : target.parentElement;
  const frames: Element[] = [];
  for (let box = inner; box; ) {
    const isRoot = box === box.ownerDocument.documentElement;
    const { overflowX, overflowY } = getComputedStyle(box);
    const view = isRoot ? new DOMRect(0, 0, box.clientWidth, box.clientHeight) : box.getBoundingClientRect();
    const rect = target.getBoundingClientRect();
    for (const { x, y } of frames.map((frame) => frame.getBoundingClientRect())) {
      [rect.x, rect.y] = [rect.x + x, rect.y + y];
    }

    const frame: Element | null | undefined = isRoot ? box.ownerDocument.defaultView?.frameElement : null;
    const scrolls = (overflow: string): boolean => Boolean(frame) || overflow === 'auto' || overflow === 'scroll';
    box.scrollBy({
      left: scrolls(overflowX) ? distance(rect.x - view.x, rect.width, view.width) : 0,
      top: scrolls(overflowY) ? distance(rect.y - view.y, rect.height, view.height) : 0,
      behavior: 'instant',
    });
    if (frame) frames.push(frame);
    box = (frame ?? box).parentElement;
  }
}

function distance(start: number, length: number, room: number): number {
  if (start >= EDGE && start + length <= room - EDGE) return 0;
  return start - Math.max(EDGE, (room - length) / 2);
}

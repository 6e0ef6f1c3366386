import { type RefObject, useEffect, useRef } from 'react';

interface Row {
  /** -1 for none. */
  index: number;
  height: number;
  /** A new value brings the row back into sight. */
  chosen: unknown;
}

/** Keeps a row in sight while the list shrinks or rows shift, unless the user has scrolled away from it. */
export function useRowInSight(scroller: RefObject<HTMLElement | null>, { index, height, chosen }: Row): void {
  const following = useRef({ chosen, isOn: true });

  useEffect(() => {
    if (following.current.chosen !== chosen) following.current = { chosen, isOn: true };
    const list = scroller.current;
    if (!list || index < 0) return;
    const [top, bottom] = [index * height, (index + 1) * height];
    let listHeight = list.clientHeight;

    const reveal = (): void => {
      listHeight = list.clientHeight;
      if (following.current.isOn) list.scrollTop = Math.min(top, Math.max(list.scrollTop, bottom - listHeight));
    };
    const noteScroll = (): void => {
      // A change of size can scroll it too.
      if (list.clientHeight !== listHeight) return;
      following.current.isOn = bottom > list.scrollTop && top < list.scrollTop + listHeight;
    };
    reveal();
    const resizing = new ResizeObserver(reveal);
    resizing.observe(list);
    list.addEventListener('scroll', noteScroll);
    return () => {
      resizing.disconnect();
      list.removeEventListener('scroll', noteScroll);
    };
  }, [scroller, index, height, chosen]);
}

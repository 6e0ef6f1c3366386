import { useLayoutEffect, useRef } from 'react';
import type { Scrolling } from './scrolling.ts';

interface Row {
  /** -1 for none. */
  index: number;
  height: number;
  /** A new value brings the row back into sight. */
  chosen: unknown;
}

/** Keeps a row in sight while the list shrinks or rows shift, unless the user has scrolled away from it. */
export function useRowInSight(scrolling: Scrolling, { index, height, chosen }: Row): void {
  const following = useRef({ chosen, isOn: true });

  // biome-ignore lint/correctness/useExhaustiveDependencies: another height moves the row.
  useLayoutEffect(() => {
    if (following.current.chosen !== chosen) following.current = { chosen, isOn: true };
    if (index < 0) return;
    let viewHeight: number;

    const reveal = (): void => {
      viewHeight = scrolling.view.get().height;
      if (following.current.isOn) scrolling.reveal(index);
    };
    reveal();
    return scrolling.view.subscribe(() => {
      // A change of size can scroll it too.
      if (scrolling.view.get().height !== viewHeight) reveal();
      else following.current.isOn = scrolling.isInSight(index);
    });
  }, [scrolling, index, height, chosen]);
}

/**
 * Where the pointer is in a window, in the screen's own pixels. It is measured from the bottom, because a menu bar may
 * lie between the window's top and the page's.
 */
export interface WindowPoint {
  left: number;
  bottom: number;
}

/** What Help > Check Outlook drag has found out so far. It holds no name and no content. */
export type DragFindings = { label: string; lines: string[] }[];

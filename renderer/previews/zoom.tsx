import { Minus, Plus } from 'lucide-react';
import { type ReactNode, useLayoutEffect, useState } from 'react';
import { Button } from '../components/button.tsx';

const STEPS = [0.25, 0.5, 0.75, 1, 1.25, 1.5, 2, 3, 4];
/** A page that fits the width grows no wider and no larger than these, to stay easy to read. */
const WIDEST_FIT = 900;
const LARGEST_FIT = 2;
export const PAGE_GAP = 16;

export type Zoom = number | 'fit';

interface ZoomControlsProps {
  zoom: Zoom;
  /** What the zoom comes to for the page in sight. */
  scale: number;
  onChange(zoom: Zoom): void;
}

export function ZoomControls({ zoom, scale, onChange }: ZoomControlsProps): ReactNode {
  const smaller = STEPS.findLast((step) => step < scale - 0.02);
  const larger = STEPS.find((step) => step > scale + 0.02);
  return (
    <div className="zoom-controls">
      <Button label="Zoom out" icon={Minus} look="icon" onClick={() => onChange(smaller ?? zoom)} />
      <select aria-label="Zoom" value={zoom} onChange={({ target }) => onChange(Number(target.value) || 'fit')}>
        <option value="fit">Fit width</option>
        {STEPS.map((step) => (
          <option key={step} value={step}>
            {step * 100}%
          </option>
        ))}
      </select>
      <Button label="Zoom in" icon={Plus} look="icon" onClick={() => onChange(larger ?? zoom)} />
    </div>
  );
}

export function scaleOf(zoom: Zoom, pageWidth: number, room: number): number {
  return zoom === 'fit'
    ? Math.max(1, Math.min(room - 2 * PAGE_GAP, WIDEST_FIT, LARGEST_FIT * pageWidth)) / pageWidth
    : zoom;
}

/** The room inside an element, less its scrollbars. */
export function useRoom(element: Element | null | undefined): { width: number; height: number } {
  const [room, setRoom] = useState({ width: 0, height: 0 });
  useLayoutEffect(() => {
    if (!element) return;
    const observer = new ResizeObserver(() => setRoom({ width: element.clientWidth, height: element.clientHeight }));
    observer.observe(element);
    return () => observer.disconnect();
  }, [element]);
  return room;
}

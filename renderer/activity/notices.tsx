import './notices.css';
import { X } from 'lucide-react';
import { type ReactNode, useEffect, useRef, useState, useSyncExternalStore } from 'react';
import { Button } from '../components/button.tsx';
import { dialog } from '../state/dialog.ts';
import { dismissNotice, notices, type ShownNotice } from '../state/notices.ts';
import { useStore } from '../state/store.ts';

const SHOWN_MS = { passing: 10_000, important: 20_000 };

export function Notices(): ReactNode {
  const shown = useStore(notices);
  const ref = useRef<HTMLDivElement>(null);
  const openDialog = useStore(dialog);

  // biome-ignore lint/correctness/useExhaustiveDependencies: showing it anew puts it above a dialog.
  useEffect(() => {
    ref.current?.hidePopover();
    ref.current?.showPopover();
  }, [openDialog]);

  return (
    <div ref={ref} className="notices" popover="manual" aria-live="polite">
      {shown.map((notice) => (
        <Notice key={notice.id} notice={notice} />
      ))}
    </div>
  );
}

function Notice({ notice: { id, text, important, isLasting, action } }: { notice: ShownNotice }): ReactNode {
  const [isHeld, setHeld] = useState(false);
  const isWindowInUse = useSyncExternalStore(onWindowFocus, () => document.hasFocus());
  // A backup that failed in the night must still be there in the morning.
  const waits = isLasting || isHeld || (important && !isWindowInUse);

  useEffect(() => {
    if (waits) return;
    const timer = setTimeout(() => dismissNotice(id), SHOWN_MS[important ? 'important' : 'passing']);
    return () => clearTimeout(timer);
  }, [id, important, waits]);

  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: it only notes that the user is on it.
    <div
      className="notice"
      role={important ? 'alert' : 'status'}
      onPointerEnter={() => setHeld(true)}
      onPointerLeave={() => setHeld(false)}
      onFocus={() => setHeld(true)}
      onBlur={() => setHeld(false)}
    >
      <p>{text}</p>
      {action && <Button label={action.label} look="quiet" onClick={action.run} />}
      <Button label="Dismiss" icon={X} look="icon" onClick={() => dismissNotice(id)} />
    </div>
  );
}

function onWindowFocus(listener: () => void): () => void {
  const listening = new AbortController();
  for (const type of ['focus', 'blur']) addEventListener(type, listener, listening);
  return () => listening.abort();
}

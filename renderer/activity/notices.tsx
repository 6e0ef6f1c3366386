import './notices.css';
import { X } from 'lucide-react';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import { Button } from '../components/button.tsx';
import { dialog } from '../state/dialog.ts';
import { dismissNotice, notices, type ShownNotice } from '../state/notices.ts';
import { useStore } from '../state/store.ts';

const SHOWN_MS = 12_000;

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

function Notice({ notice: { id, text, important, action } }: { notice: ShownNotice }): ReactNode {
  const [isHeld, setHeld] = useState(false);

  useEffect(() => {
    if (important || isHeld) return;
    const timer = setTimeout(() => dismissNotice(id), SHOWN_MS);
    return () => clearTimeout(timer);
  }, [id, important, isHeld]);

  return (
    <div
      className="notice"
      role={important ? 'alert' : 'status'}
      onPointerEnter={() => setHeld(true)}
      onPointerLeave={() => setHeld(false)}
    >
      <p>{text}</p>
      {action && <Button label={action.label} look="quiet" onClick={action.run} />}
      <Button label="Dismiss" icon={X} look="icon" onClick={() => dismissNotice(id)} />
    </div>
  );
}

import './placeholder.css';
import type { LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';

interface PlaceholderProps {
  icon: LucideIcon;
  title: string;
  text?: string;
  /** Buttons for what to do next. */
  children?: ReactNode;
}

/** Fills a pane that has nothing to show, and says why. */
export function Placeholder({ icon: Icon, title, text, children }: PlaceholderProps): ReactNode {
  return (
    <div className="placeholder">
      <Icon size={36} strokeWidth={1.4} />
      <h2>{title}</h2>
      {text && <p>{text}</p>}
      {children && <div className="button-row">{children}</div>}
    </div>
  );
}

/** Fades in late, so that a quick answer causes no flicker. */
export function Loading({ text = 'Loading…' }: { text?: string }): ReactNode {
  return (
    <div className="placeholder loading" role="status">
      <span className="spinner" />
      <p>{text}</p>
    </div>
  );
}

import './saving.css';
import type { ReactNode } from 'react';
import { plain } from '../format.ts';
import type { Loaded } from '../state/store.ts';

interface NamesPreviewProps {
  status: string | undefined;
  names: Loaded<{ from: string; to: string }[]>;
}

/** What a name pattern makes of the first few files. */
export function NamesPreview({ status, names }: NamesPreviewProps): ReactNode {
  return (
    <section className="preview-box" aria-label="Preview">
      <p role="status">{status}</p>
      {names.error && <p className="trouble">{names.error}</p>}
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls. */}
      <ul tabIndex={0} aria-label="Names">
        {names.value?.map(({ from, to }) => (
          <li key={to}>
            <span className="clipped" title={to}>
              {to}
            </span>
            <span className="clipped faint">{plain(from)}</span>
          </li>
        ))}
      </ul>
    </section>
  );
}

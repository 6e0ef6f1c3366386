import './activity.css';
import type { ReactNode } from 'react';
import { request, tell } from '../bridge.ts';
import { Button } from '../components/button.tsx';
import { formatCount, formatNumber, plain } from '../format.ts';
import { appState, revision } from '../state/from-main.ts';
import { useLoaded, useStore } from '../state/store.ts';

/** In sight while scans are being read, or wait because that is paused. */
export function ScanProgress(): ReactNode {
  const { paused = false, progress = null } = useStore(appState)?.scans ?? {};
  const key = `${useStore(revision)} ${paused}`;
  const { value: waiting } = useLoaded(key, async () => (paused ? request('waiting-pages') : null));
  // Just after Pause, the count is not in yet.
  const left = waiting ?? (progress?.total ? progress.total - progress.done : 0);
  if (paused ? left === 0 : !progress) return null;

  const detail = progress?.total
    ? `Page ${formatNumber(progress.done + 1)} of ${formatNumber(progress.total)} · ${plain(progress.source)}`
    : 'Starting…';
  return (
    <section className="activity scan-progress" aria-label="Scans">
      <div className="job">
        <strong>{paused ? 'Reading scans is paused' : 'Reading scans'}</strong>
        <Button label={paused ? 'Resume' : 'Pause'} onClick={() => tell('set-scan-options', { paused: !paused })} />
        {!paused && (
          <progress
            aria-label="Reading scans"
            value={progress?.done ? progress.done : undefined}
            max={progress?.total ?? 1}
          />
        )}
        <p className="clipped">{paused ? `${formatCount(left, 'page')} waiting` : detail}</p>
      </div>
    </section>
  );
}

import './activity.css';
import type { ReactNode } from 'react';
import { request } from '../bridge.ts';
import { Button } from '../components/button.tsx';
import { refresh, revision } from '../state/from-main.ts';
import { showError } from '../state/notices.ts';
import { createStore, useLoaded, useStore } from '../state/store.ts';

/** Either answer holds until Intray is next started, when whatever is left is offered again. */
const isAnswered = createStore(false);

export function reprocess(): void {
  isAnswered.set(true);
  request('reprocess').then(refresh, showError);
}

/** In sight after an upgrade, while the library holds items that an earlier Intray read. */
export function ReprocessOffer(): ReactNode {
  return useStore(isAnswered) ? null : <Offer />;
}

function Offer(): ReactNode {
  const { value: isOutdated } = useLoaded(useStore(revision), () => request('is-outdated'));
  if (!isOutdated) return null;
  return (
    <section className="activity offer" aria-label="After the upgrade">
      <p>
        This Intray finds more in mail and files than the last one. It can read what is stored again; nothing is moved
        or renamed.
      </p>
      <Button label="Read again" look="primary" onClick={reprocess} />
      <Button label="Not now" onClick={() => isAnswered.set(true)} />
    </section>
  );
}

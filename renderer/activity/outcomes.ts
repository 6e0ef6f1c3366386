import { Ban, Check, CircleAlert, CopyCheck, type LucideIcon } from 'lucide-react';
import type { Outcome } from '../../electron/contract/activity.ts';
import { formatCount, formatNumber } from '../format.ts';

export const LOOKS: Record<Outcome, { label: string; icon: LucideIcon }> = {
  failed: { label: 'Failed', icon: CircleAlert },
  stored: { label: 'Stored', icon: Check },
  duplicate: { label: 'Duplicate', icon: CopyCheck },
  done: { label: 'Done', icon: Check },
  cancelled: { label: 'Cancelled', icon: Ban },
};

/** Such as "1 failed, 2 stored, 3 duplicates". */
export function summarise(counts: Record<Outcome, number>): string {
  const outcomes = (Object.keys(LOOKS) as Outcome[]).filter((outcome) => counts[outcome] > 0);
  const describe = (outcome: Outcome): string =>
    outcome === 'duplicate' ? formatCount(counts[outcome], outcome) : `${formatNumber(counts[outcome])} ${outcome}`;
  return outcomes.map(describe).join(', ');
}

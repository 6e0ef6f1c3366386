import { Ban, Check, CircleAlert, CopyCheck, type LucideIcon } from 'lucide-react';
import type { Outcome } from '../../electron/contract/activity.ts';
import { formatNumber } from '../format.ts';

export const LOOKS: Record<Outcome, { label: string; icon: LucideIcon }> = {
  failed: { label: 'Failed', icon: CircleAlert },
  stored: { label: 'Stored', icon: Check },
  duplicate: { label: 'Duplicate', icon: CopyCheck },
  done: { label: 'Done', icon: Check },
  cancelled: { label: 'Cancelled', icon: Ban },
};

/** Such as "1 failed, 2 stored". */
export function summarise(counts: Record<Outcome, number>): string {
  const outcomes = (Object.keys(LOOKS) as Outcome[]).filter((outcome) => counts[outcome] > 0);
  return outcomes.map((outcome) => `${formatNumber(counts[outcome])} ${outcome}`).join(', ');
}

import type { ReactNode } from 'react';
import type { ItemStatus } from '../../electron/contract/item.ts';

const LABELS = { partial: 'Not fully unpacked', locked: 'Locked', unverified: 'Unverified' };

export function StatusBadge({ status }: { status: ItemStatus }): ReactNode {
  return status === 'ok' ? null : <span className="badge">{LABELS[status]}</span>;
}

import type { ReactNode } from 'react';
import { ATTACHMENT_TYPES, type AttachmentType, TYPE_LABELS } from '../../electron/contract/save-options.ts';
import { formatNumber } from '../format.ts';

interface TypeChoiceProps {
  /** None stands for all. */
  types: AttachmentType[];
  /** With these, it offers only the types that there are. */
  counts?: Partial<Record<AttachmentType, number>>;
  onChange(types: AttachmentType[]): void;
}

export function TypeChoice({ types, counts, onChange }: TypeChoiceProps): ReactNode {
  const toggle = (toggled: AttachmentType): void =>
    onChange(ATTACHMENT_TYPES.filter((type) => types.includes(type) !== (type === toggled)));
  return (
    <fieldset className="choices">
      <legend>Types</legend>
      <label className="choice">
        <input type="checkbox" checked={types.length === 0} onChange={() => onChange([])} />
        All
      </label>
      {ATTACHMENT_TYPES.filter((type) => !counts || counts[type] || types.includes(type)).map((type) => (
        <label key={type} className="choice">
          <input type="checkbox" checked={types.includes(type)} onChange={() => toggle(type)} />
          <span>
            {TYPE_LABELS[type]} {counts && <span className="faint">{formatNumber(counts[type] ?? 0)}</span>}
          </span>
        </label>
      ))}
    </fieldset>
  );
}

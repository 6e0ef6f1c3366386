import type { ReactNode } from 'react';

interface FilterProps {
  label: string;
  value: string | undefined;
  options: [value: string, label: string][];
  onChange(value: string | undefined): void;
  /** The user may be about to open it. */
  onApproach?(): void;
}

export function Filter({ label, value = '', options, onChange, onApproach }: FilterProps): ReactNode {
  return (
    <select
      className="filter"
      aria-label={label}
      data-set={value !== ''}
      value={value}
      onChange={(event) => onChange(event.target.value || undefined)}
      onPointerEnter={onApproach}
      onFocus={onApproach}
    >
      <option value="">Any {label.toLowerCase()}</option>
      {options.map(([value, label]) => (
        <option key={value} value={value}>
          {label}
        </option>
      ))}
    </select>
  );
}

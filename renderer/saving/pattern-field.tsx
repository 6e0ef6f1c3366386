import { type ReactNode, useRef } from 'react';
import { PATTERN_FIELDS } from '../../electron/contract/save-options.ts';
import { Field } from '../components/form.tsx';

interface PatternFieldProps {
  label: string;
  value: string;
  placeholder?: string;
  /** It has the focus when its dialog opens. */
  isFirst?: boolean;
  onChange(value: string): void;
}

/** A text field with a button for each thing that a pattern can fill in. */
export function PatternField({ label, value, placeholder, isFirst, onChange }: PatternFieldProps): ReactNode {
  const ref = useRef<HTMLInputElement>(null);

  function insert(field: string): void {
    const input = ref.current;
    if (!input) return;
    const [start, end] = [input.selectionStart ?? value.length, input.selectionEnd ?? value.length];
    input.setRangeText(`${value[start - 1] === '}' ? ' ' : ''}{${field}}`, start, end, 'end');
    input.focus();
    onChange(input.value);
  }

  return (
    <div className="pattern-field">
      <Field label={label}>
        <input
          ref={ref}
          value={value}
          placeholder={placeholder}
          data-autofocus={isFirst}
          spellCheck={false}
          onChange={(event) => onChange(event.target.value)}
        />
      </Field>
      <div>
        {PATTERN_FIELDS.map((field) => (
          <button key={field} type="button" aria-label={`Insert {${field}}`} onClick={() => insert(field)}>
            {`{${field}}`}
          </button>
        ))}
      </div>
    </div>
  );
}

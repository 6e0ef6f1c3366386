import './form.css';
import { type FormEvent, type ReactNode, useState } from 'react';
import { messageOf } from '../../electron/contract/failure.ts';
import { closeDialog } from '../state/dialog.ts';
import { Button } from './button.tsx';

interface DialogFormProps {
  action: string;
  isValid?: boolean;
  /** The dialog stays open, and shows the error, if this rejects. */
  onSubmit(values: FormData): Promise<void>;
  children: ReactNode;
}

export function DialogForm({ action, isValid = true, onSubmit, children }: DialogFormProps): ReactNode {
  const [isBusy, setBusy] = useState(false);
  const [error, setError] = useState('');

  function submit(event: FormEvent<HTMLFormElement>): void {
    event.preventDefault();
    if (isBusy) return;
    setBusy(true);
    setError('');
    onSubmit(new FormData(event.currentTarget))
      .catch((failure) => setError(messageOf(failure)))
      .finally(() => setBusy(false));
  }

  return (
    <form onSubmit={submit}>
      <div className="modal-body">{children}</div>
      {error && (
        <p className="form-error" role="alert">
          {error}
        </p>
      )}
      <div className="modal-footer">
        <Button label={action} look="primary" type="submit" disabled={isBusy || !isValid} />
        <Button label="Cancel" onClick={closeDialog} />
      </div>
    </form>
  );
}

export function Field({ label, children }: { label: string; children: ReactNode }): ReactNode {
  return (
    // biome-ignore lint/a11y/noLabelWithoutControl: the control is the child.
    <label className="field">
      <span>{label}</span>
      {children}
    </label>
  );
}

interface ChoicesProps<T extends string> {
  legend: string;
  labels: Partial<Record<T, string>>;
  value: T;
  onChange(value: NoInfer<T>): void;
}

export function Choices<T extends string>({ legend, labels, value, onChange }: ChoicesProps<T>): ReactNode {
  return (
    <fieldset className="choices">
      <legend>{legend}</legend>
      {(Object.keys(labels) as T[]).map((choice) => (
        <label key={choice} className="choice">
          <input type="radio" name={legend} checked={choice === value} onChange={() => onChange(choice)} />
          {labels[choice]}
        </label>
      ))}
    </fieldset>
  );
}

/** What was typed in a field, or undefined if nothing was. */
export function textOf(values: FormData, name: string): string | undefined {
  return values.get(name)?.toString() || undefined;
}

import type { ReactNode } from 'react';
import { DialogForm, Field, textOf } from '../components/form.tsx';
import { Modal } from '../components/modal.tsx';
import { closeDialog, type Naming } from '../state/dialog.ts';

export function NamingDialog({ title, value, hint, action, submit }: Naming): ReactNode {
  return (
    <Modal title={title}>
      <DialogForm action={action} onSubmit={(values) => submit(textOf(values, 'name') ?? '').then(closeDialog)}>
        <Field label="Name">
          <input name="name" dir="auto" defaultValue={value} required data-autofocus />
        </Field>
        {hint && <p className="faint">{hint}</p>}
      </DialogForm>
    </Modal>
  );
}

import type { ReactNode } from 'react';
import { request } from '../bridge.ts';
import { DialogForm, Field, textOf } from '../components/form.tsx';
import { closeDialog } from '../state/dialog.ts';

export function PinPicker(): ReactNode {
  return (
    <DialogForm action="Pin" onSubmit={(values) => request('pin', textOf(values, 'folder') ?? '').then(closeDialog)}>
      <Field label="Folder">
        <input name="folder" placeholder="Clients/Acme" required />
      </Field>
    </DialogForm>
  );
}

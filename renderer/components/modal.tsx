import './modal.css';
import { X } from 'lucide-react';
import { type ReactNode, useId, useLayoutEffect, useRef } from 'react';
import { closeDialog } from '../state/dialog.ts';
import { Button } from './button.tsx';

interface ModalProps {
  title: string;
  wide?: boolean;
  children: ReactNode;
}

export function Modal({ title, wide = false, children }: ModalProps): ReactNode {
  const ref = useRef<HTMLDialogElement>(null);
  const titleId = useId();

  useLayoutEffect(() => {
    const element = ref.current;
    element?.showModal();
    const field = element?.querySelector<HTMLElement>('[data-autofocus]');
    (field ?? element)?.focus();
    if (field instanceof HTMLInputElement) field.select();
    if (field instanceof HTMLTextAreaElement) field.selectionStart = field.value.length;
    // Closing it, rather than only removing it, gives the focus back.
    return () => element?.close();
  }, []);

  return (
    <dialog ref={ref} className="modal" data-wide={wide} tabIndex={-1} aria-labelledby={titleId} onCancel={closeDialog}>
      <h2 id={titleId}>{title}</h2>
      {children}
      <Button label="Close" icon={X} look="icon" onClick={closeDialog} />
    </dialog>
  );
}

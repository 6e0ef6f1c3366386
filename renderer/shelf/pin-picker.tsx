import type { ReactNode } from 'react';
import { request } from '../bridge.ts';
import { Modal } from '../components/modal.tsx';
import { FolderPicker } from '../filing/folder-picker.tsx';
import { useLoaded } from '../state/store.ts';

export function PinPicker(): ReactNode {
  const destinations = useLoaded(null, async () => ({ paths: await request('folder-paths'), suggestions: [] }));
  return (
    <Modal title="Pin a folder">
      <FolderPicker destinations={destinations} action="Pin" onPick={(path) => request('pin', path)} />
    </Modal>
  );
}

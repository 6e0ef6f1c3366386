import { Folder, FolderX, Inbox, PinOff } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Pin } from '../../electron/contract/shelf.ts';
import { tell } from '../bridge.ts';
import { Button } from '../components/button.tsx';
import { nameOf, parentOf } from '../filing/folder-paths.ts';
import { plain } from '../format.ts';
import { dragOver, dropFolder } from '../state/from-main.ts';
import { useStore } from '../state/store.ts';

/** Whatever misses a pinned folder is stored unfiled, so that target lights up then. */
export function Targets({ pins, onPin }: { pins: Pin[] | undefined; onPin(): void }): ReactNode {
  const [isOver, aimedAt] = [useStore(dragOver), useStore(dropFolder)];
  return (
    <ul className="targets" aria-label="Drop on a folder" data-drag-scrolls>
      {pins?.map((pin) => (
        <PinnedFolder key={pin.path} pin={pin} isAimedAt={isOver && aimedAt === pin.path} />
      ))}
      {pins?.length === 0 && (
        <li className="first-pin">
          <Button label="Pin a folder…" onClick={onPin} />
        </li>
      )}
      <li className="target" data-aimed-at={isOver && aimedAt === undefined}>
        <Inbox size={18} />
        <div>
          <strong>Not filed yet</strong>
        </div>
      </li>
    </ul>
  );
}

function PinnedFolder({ pin: { path, identity }, isAimedAt }: { pin: Pin; isAimedAt: boolean }): ReactNode {
  const name = plain(nameOf(path));
  const Icon = identity ? Folder : FolderX;
  const remark = identity ? plain(parentOf(path)) : 'Gone. A drop makes it again.';
  return (
    <li className="target" data-drop-folder={path} data-aimed-at={isAimedAt} title={plain(path)}>
      <Icon size={18} />
      <div>
        <strong className="clipped">{name}</strong>
        {remark && <span className="clipped">{remark}</span>}
      </div>
      <Button label={`Unpin ${name}`} icon={PinOff} look="icon" onClick={() => tell('unpin', path)} />
    </li>
  );
}

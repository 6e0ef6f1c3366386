import { ExternalLink, EyeOff, KeyRound } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Item } from '../../electron/contract/item.ts';
import { mayBeLocked, runCommand } from '../commands.ts';
import { Button } from '../components/button.tsx';
import { Placeholder } from '../components/placeholder.tsx';

export function NoPreview({ item, reason }: { item: Item; reason?: string }): ReactNode {
  return (
    <Placeholder icon={EyeOff} title="No preview" text={reason ?? 'Intray cannot show this kind of file.'}>
      <Button label="Open in its program" icon={ExternalLink} onClick={() => runCommand('open')} />
      {mayBeLocked(item) && <Button label="Try to decrypt…" icon={KeyRound} onClick={() => runCommand('unlock')} />}
    </Placeholder>
  );
}

import type { MouseEvent, ReactNode } from 'react';
import { isOpenableLink } from '../../electron/contract/addresses.ts';
import { tell } from '../bridge.ts';

const LINK = /(https?:\/\/[^\s<>"]*[^\s<>".,;:!?)\]'])/;

/** Plain text in which web addresses can be clicked. */
export function LinkedText({ text }: { text: string }): ReactNode {
  return text.split(LINK).map((part, index) =>
    index % 2 === 1 && isOpenableLink(part) ? (
      // biome-ignore lint/suspicious/noArrayIndexKey: parts have no identity but their place.
      <a key={index} href={part} draggable={false} onClick={openLink}>
        {part}
      </a>
    ) : (
      part
    ),
  );
}

export function openLink(event: MouseEvent<HTMLAnchorElement>): void {
  event.preventDefault();
  tell('open-link', event.currentTarget.href);
}

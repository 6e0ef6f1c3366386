import { type ReactNode, useEffect, useEffectEvent, useState } from 'react';
import { MAIL_FRAME_URL } from '../../electron/contract/addresses.ts';
import { tell } from '../bridge.ts';
import { takeFindKeys } from '../commands.ts';
import { takeDrops, takePastes } from '../drop/drops.ts';
import { useFindIn } from '../find/use-find-in.ts';
import { showError } from '../state/notices.ts';

export interface FilledFrame {
  frame: HTMLIFrameElement;
  document: Document;
  /** How many pictures from the internet were left out. */
  blockedImages: number;
}

interface SafeFrameProps {
  html: string;
  references?: [string, string][];
  title: string;
  className: string;
  /** Called before anything is painted, to add styles and to measure. */
  onFilled(filled: FilledFrame): void;
}

/**
 * Shows a stranger's HTML, sanitised, in a frame that can neither run scripts nor reach the network. The page may reach
 * into the frame, to fill and measure it, but nothing in the frame can reach out.
 */
export function SafeFrame({ html, references, onFilled, ...attributes }: SafeFrameProps): ReactNode {
  const [frame, setFrame] = useState<HTMLIFrameElement>();
  const [root, setRoot] = useState<Element>();
  useFindIn(root);

  const finish = useEffectEvent((filled: FilledFrame) => {
    onFilled(filled);
    setRoot(filled.document.documentElement);
  });
  useEffect(() => {
    if (frame) fill(frame, html, references ?? []).then((filled) => filled && finish(filled), showError);
  }, [frame, html, references]);

  return (
    <iframe
      {...attributes}
      aria-busy={!root}
      sandbox="allow-same-origin"
      src={MAIL_FRAME_URL}
      onLoad={(event) => setFrame(event.currentTarget)}
    />
  );
}

export function prependStyles(document: Document, styles: string): void {
  document.documentElement.prepend(Object.assign(document.createElement('style'), { textContent: styles }));
}

async function fill(
  frame: HTMLIFrameElement,
  html: string,
  references: [string, string][],
): Promise<FilledFrame | undefined> {
  const { sanitiseMail } = await import('./sanitise-mail.ts');
  if (!frame.contentWindow) return undefined;
  const { document } = frame.contentWindow;
  const { root, blockedImages } = sanitiseMail(frame.contentWindow, html, references);
  if (root) document.documentElement.replaceWith(root);

  takeDrops(document);
  takePastes(document);
  takeFindKeys(document);
  document.addEventListener('click', (event) => {
    const link = (event.target as Element).closest('[href]')?.getAttribute('href');
    if (!link) return;
    event.preventDefault();
    tell('open-link', link);
  });
  return { frame, document, blockedImages };
}

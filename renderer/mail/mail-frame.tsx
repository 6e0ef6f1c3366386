import './mail-frame.css';
import { ImageOff } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import { MAIL_FRAME_URL } from '../../electron/contract/addresses.ts';
import { tell } from '../bridge.ts';
import { takeDrops, takePastes } from '../drop/drops.ts';
import { formatCount } from '../format.ts';
import { showError } from '../state/notices.ts';
import mailStyles from './mail.css?inline';
import { hasOwnColours } from './own-colours.ts';

const TALLEST_FRAME = 30_000;

interface MailFrameProps {
  html: string;
  references?: [string, string][];
}

/**
 * Shows a stranger's HTML, sanitised, in a frame that can neither run scripts nor reach the network. The page may reach
 * into the frame, to fill and measure it, but nothing in the frame can reach out.
 */
export function MailFrame({ html, references }: MailFrameProps): ReactNode {
  const [frame, setFrame] = useState<HTMLIFrameElement>();
  const [blockedImages, setBlockedImages] = useState<number>();

  useEffect(() => {
    if (frame) fill(frame, html, references ?? []).then(setBlockedImages, showError);
  }, [frame, html, references]);

  return (
    <>
      {blockedImages !== undefined && blockedImages > 0 && (
        <p className="preview-note">
          <ImageOff size={14} />
          {formatCount(blockedImages, 'picture')} from the internet not loaded, so the sender cannot track you.
        </p>
      )}
      <iframe
        className="mail-frame"
        title="Message body"
        aria-busy={blockedImages === undefined}
        sandbox="allow-same-origin"
        src={MAIL_FRAME_URL}
        onLoad={(event) => setFrame(event.currentTarget)}
      />
    </>
  );
}

/** Returns how many remote images were left out. */
async function fill(frame: HTMLIFrameElement, html: string, references: [string, string][]): Promise<number> {
  const { sanitiseMail } = await import('./sanitise-mail.ts');
  if (!frame.contentWindow) return 0;
  const { document } = frame.contentWindow;
  const { root, blockedImages } = sanitiseMail(frame.contentWindow, html, references);
  if (root) document.documentElement.replaceWith(root);
  document.documentElement.prepend(Object.assign(document.createElement('style'), { textContent: mailStyles }));
  document.documentElement.dataset.colours = 'own';
  if (!hasOwnColours(document)) document.documentElement.dataset.colours = 'none';

  takeDrops(document);
  takePastes(document);
  document.addEventListener('click', (event) => {
    const link = (event.target as Element).closest('[href]')?.getAttribute('href');
    if (!link) return;
    event.preventDefault();
    tell('open-link', link);
  });
  // A body that is sized by the viewport would grow with the frame, hence the limit.
  new ResizeObserver(() => {
    const scrollbar = (frame.contentWindow?.innerHeight ?? 0) - document.documentElement.clientHeight;
    frame.style.minHeight = `${Math.min(document.documentElement.offsetHeight + scrollbar + 1, TALLEST_FRAME)}px`;
  }).observe(document.documentElement);
  return blockedImages;
}

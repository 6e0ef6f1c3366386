import './mail-frame.css';
import { ImageOff } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { formatCount } from '../format.ts';
import mailStyles from './mail.css?inline';
import { hasOwnColours } from './own-colours.ts';
import { type FilledFrame, prependStyles, SafeFrame } from './safe-frame.tsx';

const TALLEST_FRAME = 30_000;

interface MailFrameProps {
  html: string;
  references?: [string, string][];
}

/** A stranger's HTML as mail: in the window's theme where it has no colours, and as tall as its content. */
export function MailFrame({ html, references }: MailFrameProps): ReactNode {
  const [blockedImages, setBlockedImages] = useState(0);
  return (
    <>
      {blockedImages > 0 && (
        <p className="preview-note">
          <ImageOff size={14} />
          {formatCount(blockedImages, 'picture')} from the internet not loaded, so the sender cannot track you.
        </p>
      )}
      <SafeFrame
        className="mail-frame"
        title="Message body"
        html={html}
        references={references}
        onFilled={(filled) => {
          showAsMail(filled);
          setBlockedImages(filled.blockedImages);
        }}
      />
    </>
  );
}

function showAsMail({ frame, document }: FilledFrame): void {
  prependStyles(document, mailStyles);
  const root = document.documentElement;
  root.dataset.colours = 'own';
  if (!hasOwnColours(document)) root.dataset.colours = 'none';

  // A body that is sized by the viewport would grow with the frame, hence the limit.
  new ResizeObserver(() => {
    // A scrollbar narrows pictures, which makes them lower, so it is left out of the measure.
    root.style.overflowY = 'hidden';
    const scrollbar = (frame.contentWindow?.innerHeight ?? 0) - root.clientHeight;
    frame.style.minHeight = `${Math.min(root.offsetHeight + scrollbar + 1, TALLEST_FRAME)}px`;
    if (root.scrollHeight > root.clientHeight) root.style.overflowY = '';
  }).observe(root);
}

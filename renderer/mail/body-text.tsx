import './body-text.css';
import { memo, type ReactNode, useState } from 'react';
import { useFindIn } from '../find/use-find-in.ts';
import { LinkedText } from './linked-text.tsx';

/** Whole lines where it can, else whole words. */
const BLOCK = /[\s\S]{1,20000}(?:\n|$)|[\s\S]{1,20000}\s|[\s\S]{1,20000}/gu;

interface BodyTextProps {
  text: string;
  form?: string;
  /** Shown below the text. */
  children?: ReactNode;
}

/** Plain text in which matches are marked. */
export function BodyText({ text, form, children }: BodyTextProps): ReactNode {
  const [root, setRoot] = useState<HTMLElement | null>(null);
  useFindIn(root);
  return (
    <div className="body-text" data-form={form} dir="auto">
      <div key={text} ref={setRoot}>
        <Blocks text={text} />
      </div>
      {children}
    </div>
  );
}

/** A long text is laid out only where it comes into sight. */
const Blocks = memo(function Blocks({ text }: { text: string }): ReactNode {
  return Array.from(text.matchAll(BLOCK), ({ 0: block, index }) => (
    <div key={index} className={index > 0 ? 'text-block deferred' : 'text-block'}>
      <LinkedText text={block} />
    </div>
  ));
});

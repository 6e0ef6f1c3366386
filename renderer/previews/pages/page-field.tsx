import { ChevronLeft, ChevronRight } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Button } from '../../components/button.tsx';
import { formatNumber } from '../../format.ts';

interface PageFieldProps {
  /** From 0. */
  index: number;
  total: number;
  onGo(index: number): void;
}

export function PageField({ index, total, onGo }: PageFieldProps): ReactNode {
  const [draft, setDraft] = useState<string>();

  function go(): void {
    const number = Number.parseInt(draft?.normalize('NFKC').replace(/\D/g, '') ?? '', 10);
    if (!Number.isNaN(number)) onGo(number - 1);
    setDraft(undefined);
  }

  return (
    <div className="page-field">
      <Button label="Previous page" icon={ChevronLeft} look="icon" onClick={() => onGo(index - 1)} />
      <input
        aria-label="Page"
        inputMode="numeric"
        value={draft ?? index + 1}
        onFocus={(event) => event.target.select()}
        onChange={(event) => setDraft(event.target.value)}
        onKeyDown={(event) => event.key === 'Enter' && go()}
        onBlur={go}
      />
      <span>of {formatNumber(total)}</span>
      <Button label="Next page" icon={ChevronRight} look="icon" onClick={() => onGo(index + 1)} />
    </div>
  );
}

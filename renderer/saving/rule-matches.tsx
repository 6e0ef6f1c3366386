import type { ReactNode } from 'react';
import type { RuleAction, RuleDraft } from '../../electron/contract/rules.ts';
import { request } from '../bridge.ts';
import { formatCount, plain } from '../format.ts';
import { revision } from '../state/from-main.ts';
import { useLoaded, useStore } from '../state/store.ts';

const VERBS: Record<RuleAction['action'], string> = {
  tag: 'Tag',
  rename: 'Rename to',
  move: 'Move to',
  copy: 'Copy as',
};

/** What a rule matches among the stored items, and what it would do to each. A string is a rule's id. */
export function RuleMatches({ rule }: { rule: string | RuleDraft }): ReactNode {
  const isBlank = typeof rule !== 'string' && rule.query.trim() === '';
  const { value, error } = useLoaded(`${JSON.stringify(rule)} ${useStore(revision)}`, async () =>
    isBlank ? undefined : request('preview-rule', rule),
  );
  return (
    <section className="preview-box rule-matches" aria-label="Matches">
      <p role="status">{value ? `Matches ${formatCount(value.total, 'stored item')}` : 'Matches'}</p>
      {isBlank && <p className="faint">Type a search to see what the rule would do.</p>}
      {error && <p className="trouble">{error}</p>}
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls. */}
      <ul tabIndex={0} aria-label="Latest matches">
        {value?.matches.map(({ id, title, actions }) => (
          <li key={id}>
            <span className="clipped">{plain(title)}</span>
            {[...new Set(actions.map(({ action, to }) => `${VERBS[action]} ${to}`))].map((text) => (
              <span key={text} className="clipped faint" title={text}>
                {text}
              </span>
            ))}
          </li>
        ))}
      </ul>
    </section>
  );
}

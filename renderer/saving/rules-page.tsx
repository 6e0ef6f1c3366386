import './saving.css';
import { ArrowDown, ArrowUp, CircleAlert, Pencil, Plus, Trash2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { Rule } from '../../electron/contract/rules.ts';
import { TYPE_LABELS } from '../../electron/contract/save-options.ts';
import { request, tell } from '../bridge.ts';
import { Button } from '../components/button.tsx';
import { Loading, Placeholder } from '../components/placeholder.tsx';
import { formatCount } from '../format.ts';
import { refresh, revision } from '../state/from-main.ts';
import { showError } from '../state/notices.ts';
import { useLoaded, useStore } from '../state/store.ts';
import { RuleForm } from './rule-form.tsx';
import { RuleMatches } from './rule-matches.tsx';

export function RulesPage(): ReactNode {
  const { value: rules, error } = useLoaded(useStore(revision), () => request('rules'));
  // Once the form has closed, the button that opened it takes the focus.
  const [form, setForm] = useState<{ isOpen: boolean; rule?: Rule }>();

  if (form?.isOpen) return <RuleForm rule={form.rule} onDone={() => setForm({ ...form, isOpen: false })} />;
  if (error) return <Placeholder icon={CircleAlert} title="Rules cannot be shown" text={error} />;
  if (!rules) return <Loading />;
  return (
    <section>
      <p className="faint">
        Rules file, rename, tag and copy out whatever arrives. Where two would move the same message, the first wins,
        and none moves what a person has filed.
      </p>
      {rules.map((rule, index) => (
        <RuleRow key={rule.id} rule={rule}>
          {rules.length > 1 && <MoveButton rule={rule} direction="up" isAtEnd={index === 0} />}
          {rules.length > 1 && <MoveButton rule={rule} direction="down" isAtEnd={index === rules.length - 1} />}
          <Button
            label="Edit…"
            icon={Pencil}
            look="icon"
            autoFocus={form?.rule?.id === rule.id}
            onClick={() => setForm({ isOpen: true, rule })}
          />
        </RuleRow>
      ))}
      <div>
        <Button
          label="New rule…"
          icon={Plus}
          autoFocus={form && !form.rule}
          onClick={() => setForm({ isOpen: true })}
        />
      </div>
    </section>
  );
}

interface MoveButtonProps {
  rule: Rule;
  direction: 'up' | 'down';
  isAtEnd: boolean;
}

function MoveButton({ rule, direction, isAtEnd }: MoveButtonProps): ReactNode {
  return (
    <Button
      label={`Move ${direction}`}
      icon={direction === 'up' ? ArrowUp : ArrowDown}
      look="icon"
      // A disabled button would lose the focus as its rule reaches the end.
      aria-disabled={isAtEnd}
      onClick={() => request('move-rule', { rule: rule.id, direction }).then(refresh, showError)}
    />
  );
}

function RuleRow({ rule, children }: { rule: Rule; children: ReactNode }): ReactNode {
  const [shown, setShown] = useState<'matches' | 'removal' | null>(null);
  const toggle = (part: typeof shown): void => setShown(shown === part ? null : part);
  const remove = (): unknown => request('remove-rule', rule.id).then(refresh, showError);

  return (
    <article className="setting rule" aria-label={rule.name}>
      <div className="setting-text">
        <strong>{rule.name}</strong>
        <p className="faint">Matches “{rule.query}”</p>
        {actionsOf(rule).map((action) => (
          <p key={action} className="faint">
            {action}
          </p>
        ))}
      </div>
      <Button label="Show matches" aria-expanded={shown === 'matches'} onClick={() => toggle('matches')} />
      {children}
      <Button
        label="Remove…"
        icon={Trash2}
        look="icon"
        aria-expanded={shown === 'removal'}
        onClick={() => toggle('removal')}
      />
      {rule.failedCopies > 0 && (
        <footer>
          <p className="trouble">
            {formatCount(rule.failedCopies, 'file')} could not be copied yet. Intray keeps trying.
          </p>
          <Button label="Try now" onClick={() => tell('retry-rules')} />
        </footer>
      )}
      {shown === 'matches' && (
        <>
          <footer>
            <p className="faint">By itself, a rule runs only on what arrives.</p>
            <Button label="Apply to stored items" onClick={() => tell('apply-rule', rule.id)} />
          </footer>
          <RuleMatches rule={rule.id} />
        </>
      )}
      {shown === 'removal' && (
        <footer>
          <p>
            Remove this rule? What it has done stays
            {rule.pendingCopies > 0 && `, but ${formatCount(rule.pendingCopies, 'file')} will never be copied`}.
          </p>
          <Button label="Remove rule" onClick={remove} />
        </footer>
      )}
    </article>
  );
}

function actionsOf({ to, tags, namePattern, copyTo, attachments }: Rule): string[] {
  const copied = attachments && (attachments.map((type) => TYPE_LABELS[type]).join(', ') || 'attachments');
  const actions = [
    to && `Moves to ${to}`,
    tags.length > 0 && `Tags ${tags.join(', ')}`,
    copyTo && ['Copies', copied, 'to', copyTo, namePattern && `as ${namePattern}`].filter(Boolean).join(' '),
    !copyTo && namePattern && `Renames to ${namePattern}`,
  ];
  return actions.filter((action) => typeof action === 'string');
}

import { X } from 'lucide-react';
import { type ChangeEvent, type FormEvent, type ReactNode, useState } from 'react';
import { messageOf } from '../../electron/contract/failure.ts';
import type { Rule, RuleDraft } from '../../electron/contract/rules.ts';
import { request } from '../bridge.ts';
import { Button } from '../components/button.tsx';
import { Field } from '../components/form.tsx';
import { PatternField } from './pattern-field.tsx';
import { RuleMatches } from './rule-matches.tsx';
import { TypeChoice } from './type-choice.tsx';

/** Edits `rule`, or without it makes a new one. */
export function RuleForm({ rule, onDone }: { rule?: Rule; onDone(): void }): ReactNode {
  const [typed, setTyped] = useState({
    name: rule?.name ?? '',
    query: rule?.query ?? '',
    to: rule?.to ?? '',
    tags: rule?.tags.join(', ') ?? '',
    namePattern: rule?.namePattern ?? '',
  });
  const [folder, setFolder] = useState(rule?.copyTo ?? null);
  const [attachments, setAttachments] = useState(rule?.copyTo ? rule.attachments : []);
  const [error, setError] = useState('');

  const draft: RuleDraft = {
    id: rule?.id,
    name: typed.name,
    query: typed.query,
    to: typed.to.trim() || null,
    namePattern: typed.namePattern.trim() || null,
    tags: typed.tags.split(',').filter((tag) => tag.trim()),
    copies: folder !== null,
    attachments: folder === null ? null : attachments,
  };
  const bound = (key: keyof typeof typed) => ({
    value: typed[key],
    onChange: (event: ChangeEvent<HTMLInputElement>) => setTyped({ ...typed, [key]: event.target.value }),
  });

  function attempt(work: Promise<unknown>): void {
    setError('');
    work.catch((cause) => setError(messageOf(cause)));
  }

  function submit(event: FormEvent): void {
    event.preventDefault();
    attempt(request('save-rule', { draft, keepsFolder: folder === rule?.copyTo }).then(onDone));
  }

  return (
    <form className="rule-form" aria-label={rule ? 'Edit rule' : 'New rule'} onSubmit={submit}>
      <div className="rule-fields">
        <Field label="Rule name">
          {/* biome-ignore lint/a11y/noAutofocus: the button that had the focus has given way to this form. */}
          <input {...bound('name')} required autoFocus />
        </Field>
        <Field label="When it matches this search">
          <input {...bound('query')} required placeholder="invoice type:pdf" spellCheck={false} />
        </Field>
        <Field label="Move it to this folder of the library">
          <input {...bound('to')} placeholder="Suppliers/{domain}" spellCheck={false} />
        </Field>
        <Field label="Tag it (with commas between tags)">
          <input {...bound('tags')} />
        </Field>
        <div className="setting">
          <span className="setting-text">{folder ? `Copy to ${folder}` : 'Copy it out'}</span>
          {folder ? (
            <Button label="Make no copies" icon={X} look="icon" onClick={() => setFolder(null)} />
          ) : (
            <Button label="Choose folder…" onClick={() => attempt(request('choose-rule-folder').then(setFolder))} />
          )}
        </div>
        {folder && (
          <label className="choice">
            <input
              type="checkbox"
              checked={attachments !== null}
              onChange={(event) => setAttachments(event.target.checked ? [] : null)}
            />
            Of a message, copy only the attachments
          </label>
        )}
        {folder && attachments && <TypeChoice types={attachments} onChange={setAttachments} />}
        <PatternField
          label={folder ? 'Name each copy' : 'Rename it'}
          value={typed.namePattern}
          placeholder="{date} {sender} {name}"
          onChange={(namePattern) => setTyped({ ...typed, namePattern })}
        />
      </div>
      <RuleMatches rule={draft} />
      <footer>
        <p className="trouble" role="alert">
          {error}
        </p>
        <Button label={rule ? 'Save rule' : 'Add rule'} look="primary" type="submit" />
        <Button label="Cancel" onClick={onDone} />
      </footer>
    </form>
  );
}

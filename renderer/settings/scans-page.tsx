import { Plus } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { messageOf } from '../../electron/contract/failure.ts';
import type { AppState } from '../../electron/contract/ipc.ts';
import { request, tell } from '../bridge.ts';
import { Button } from '../components/button.tsx';
import { Field } from '../components/form.tsx';
import { useLoaded } from '../state/store.ts';

export function ScansPage({ state: { scans } }: { state: AppState }): ReactNode {
  const [adding, setAdding] = useState<{ code?: string | null; error?: string }>({});
  const { value: languages = [] } = useLoaded(adding.code ?? '', () => request('scan-languages'));
  const automatic = languages.filter((language) => language.default).map(({ name }) => name);
  const added = languages.find(({ code }) => code === adding.code);
  const isGone = scans.language && languages.length > 0 && !languages.some(({ code }) => code === scans.language);
  const add = (): void =>
    void request('add-scan-language').then(
      (code) => setAdding({ code }),
      (error) => setAdding({ error: messageOf(error) }),
    );

  return (
    <>
      <section aria-label="Reading scans">
        <h3>Reading scans</h3>
        <label className="choice">
          <input
            type="checkbox"
            checked={!scans.paused}
            onChange={(event) => tell('set-scan-options', { paused: !event.target.checked })}
          />
          Read scans in the background
        </label>
        <p className="faint">
          Search then finds the words in scanned PDFs, faxes and photos. They are read on this computer, and the files
          never change.
        </p>
      </section>
      <section aria-label="Languages">
        <Field label="Language of the scans">
          <select
            value={scans.language ?? ''}
            onChange={(event) => tell('set-scan-options', { language: event.target.value || null })}
          >
            <option value="">Automatic{automatic.length > 0 && ` (${automatic.join(' and ')})`}</option>
            {languages
              .toSorted((first, second) => first.name.localeCompare(second.name))
              .map(({ code, name }) => (
                <option key={code} value={code}>
                  {name}
                </option>
              ))}
            {isGone && <option value={scans.language ?? ''}>{scans.language} (not in this library)</option>}
          </select>
        </Field>
        <p className="faint">
          It applies to the scans that are read from now on. For another language, add its Tesseract file, such as
          pol.traineddata for Polish. Everyone who opens this library can then choose it.
        </p>
        <div>
          <Button label="Add a language file…" icon={Plus} onClick={add} />
        </div>
        <p role="status" className={adding.error && 'trouble'}>
          {adding.error ?? (added && `${added.name} was added.`)}
        </p>
      </section>
    </>
  );
}

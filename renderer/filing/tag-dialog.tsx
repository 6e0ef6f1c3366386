import './tags.css';
import { type ReactNode, useState } from 'react';
import { request } from '../bridge.ts';
import { DialogForm, Field } from '../components/form.tsx';
import { Modal } from '../components/modal.tsx';
import { formatNumber } from '../format.ts';
import { closeDialog, type Labelling } from '../state/dialog.ts';
import { useLoaded } from '../state/store.ts';
import { fold } from './folder-paths.ts';
import { describeItems, tagItems } from './item-edits.ts';

const ROW_HEIGHT = 24;

export function TagDialog({ ids, labels }: Labelling): ReactNode {
  const { value: known = [] } = useLoaded(ids, () => request('tags'));
  const [typed, setTyped] = useState('');
  // A tag that only some items have stays as it is on each, unless it is here.
  const [chosen, setChosen] = useState<ReadonlyMap<string, boolean>>(new Map());
  const counts = new Map(labels.tags.map(({ name, count }) => [name, count]));
  const unfinished = typed.slice(typed.lastIndexOf(',') + 1);
  const names = [...new Set([...counts.keys(), ...known.map(({ name }) => name)])];
  const shown = names.filter((name) => fold(name).includes(fold(unfinished)));

  function choose(name: string, isOn: boolean): void {
    setChosen(new Map(chosen).set(name, isOn));
    // Those letters only served to find it.
    setTyped(typed.slice(0, typed.length - unfinished.length));
  }

  async function save(): Promise<void> {
    const those = (isOn: boolean): string[] => names.filter((name) => chosen.get(name) === isOn);
    const add = [...those(true), ...typed.split(',').filter((name) => name.trim() !== '')];
    await tagItems(ids, { add, remove: those(false) });
    closeDialog();
  }

  return (
    <Modal title={`Tags of ${describeItems(ids)}`}>
      <DialogForm action="Save" onSubmit={save}>
        <Field label="Add tags, with commas between them">
          <input dir="auto" value={typed} onChange={({ target }) => setTyped(target.value)} data-autofocus />
        </Field>
        {names.length > 0 && (
          // Its height is that of all the tags, so that the dialog holds still while typing narrows them.
          <fieldset className="tag-choices" aria-label="Tags in use" style={{ height: names.length * ROW_HEIGHT }}>
            {shown.map((name) => {
              const count = counts.get(name) ?? 0;
              const isMixed = !chosen.has(name) && count > 0 && count < ids.length;
              return (
                <label key={name} className="choice">
                  <input
                    type="checkbox"
                    ref={(box) => void (box && Object.assign(box, { indeterminate: isMixed }))}
                    checked={chosen.get(name) ?? count === ids.length}
                    onChange={({ target }) => choose(name, target.checked)}
                  />
                  <span className="clipped">{name}</span>
                  {isMixed && <small className="faint">on {formatNumber(count)}</small>}
                </label>
              );
            })}
          </fieldset>
        )}
      </DialogForm>
    </Modal>
  );
}

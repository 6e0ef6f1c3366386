import { type ReactNode, useState } from 'react';
import { changeQuery, type Query, query } from '../state/query.ts';
import { useStore } from '../state/store.ts';
import { Filter } from './filter.tsx';

const CUSTOM = 'Between…';
const DAY = /^\d{4}-\d\d-\d\d$/;

type Period = Pick<Query, 'after' | 'before'>;

function shiftDay(day: string, days: number): string {
  const date = new Date(day);
  date.setUTCDate(date.getUTCDate() + days);
  return date.toISOString().slice(0, 10);
}

function periods(): Record<string, Period> {
  const now = new Date();
  const year = now.getFullYear();
  const today = new Date(Date.UTC(year, now.getMonth(), now.getDate())).toISOString().slice(0, 10);
  return {
    Today: { after: today },
    'Last 7 days': { after: shiftDay(today, -6) },
    'Last 30 days': { after: shiftDay(today, -29) },
    'This year': { after: `${year}-01-01` },
    'Last year': { after: `${year - 1}-01-01`, before: `${year}-01-01` },
  };
}

export function DateFilter(): ReactNode {
  const { after, before } = useStore(query);
  const [wantsCustom, setWantsCustom] = useState(false);
  const presets = periods();
  const preset = Object.keys(presets).find(
    (name) => presets[name]?.after === after && presets[name]?.before === before,
  );
  const isCustom = wantsCustom || (!preset && Boolean(after || before));

  function choose(name = ''): void {
    setWantsCustom(name === CUSTOM);
    if (name !== CUSTOM) changeQuery({ after: presets[name]?.after, before: presets[name]?.before });
  }

  const options = [...Object.keys(presets), CUSTOM].map((name): [string, string] => [name, name]);
  return (
    <>
      <Filter label="Date" value={isCustom ? CUSTOM : preset} options={options} onChange={choose} />
      {isCustom && (
        <div className="date-range">
          <DayField label="From" day={after} onChange={(after) => changeQuery({ after })} />
          <DayField
            label="To"
            day={before && shiftDay(before, -1)}
            onChange={(last) => changeQuery({ before: last && shiftDay(last, 1) })}
          />
        </div>
      )}
    </>
  );
}

interface DayFieldProps {
  label: string;
  day: string | undefined;
  onChange(day: string | undefined): void;
}

function DayField({ label, day = '', onChange }: DayFieldProps): ReactNode {
  return (
    <label>
      {label}
      <input
        type="date"
        max="9998-12-31"
        value={day}
        onChange={({ target }) => onChange(DAY.test(target.value) && target.validity.valid ? target.value : undefined)}
      />
    </label>
  );
}

import './search-bar.css';
import { BookmarkPlus, CircleHelp, Search } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { TYPE_LABELS } from '../../electron/contract/save-options.ts';
import { FILE_TYPES } from '../../electron/contract/search.ts';
import { request } from '../bridge.ts';
import { runCommand } from '../commands.ts';
import { Button } from '../components/button.tsx';
import { formatPerson } from '../format.ts';
import { SearchBox } from '../search/search-box.tsx';
import { revision } from '../state/from-main.ts';
import { changeQuery, isNarrowed, type Query, query } from '../state/query.ts';
import { useLoaded, useStore } from '../state/store.ts';
import { DateFilter } from './date-filter.tsx';
import { Filter } from './filter.tsx';

export function SearchBar(): ReactNode {
  const current = useStore(query);
  const { type } = current;
  return (
    <search className="search-bar">
      <div className="search-field">
        <Search size={16} />
        <SearchBox />
        {isNarrowed(current) && (
          <Button label="Save this search" icon={BookmarkPlus} look="icon" onClick={() => runCommand('save-search')} />
        )}
        <Button label="Search tips" icon={CircleHelp} look="icon" onClick={() => runCommand('help')} />
      </div>
      <Filter
        label="Type"
        value={type}
        options={FILE_TYPES.map((type) => [type, TYPE_LABELS[type]])}
        onChange={(type) => changeQuery({ type: type as Query['type'] })}
      />
      <SenderFilter />
      <DateFilter />
    </search>
  );
}

function SenderFilter(): ReactNode {
  const { sender } = useStore(query);
  const current = useStore(revision);
  // Counting senders reads the whole catalogue, so it waits until someone comes near.
  const [wanted, setWanted] = useState<number>();
  const { value: senders = [] } = useLoaded(wanted, async () => (wanted === undefined ? [] : request('senders')));
  const options = new Map(senders.map((person) => [person.address, formatPerson(person)]));
  if (sender && !options.has(sender)) options.set(sender, sender);
  return (
    <Filter
      label="Sender"
      value={sender}
      options={[...options]}
      onApproach={() => setWanted(current)}
      onChange={(sender) => changeQuery({ sender })}
    />
  );
}

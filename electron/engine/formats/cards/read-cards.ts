import type { Card } from '../../../contract/card.ts';
import { calendarCards } from './calendar.ts';
import { readComponents } from './components.ts';
import { contactCard } from './contact.ts';

/** The events, tasks and contacts in the text of an .ics or .vcf file. What is damaged is passed over. */
export function readCards(text: string): Card[] {
  return readComponents(text)
    .flatMap((component) => (component.name === 'vcard' ? contactCard(component) : calendarCards(component)))
    .filter(({ title, fields }) => title !== '' || fields.length > 0);
}

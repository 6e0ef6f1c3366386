import type { Card, CardField } from '../../../contract/card.ts';
import { parseTime } from './calendar-times.ts';
import { type Component, type Property, parameterOf, textOf } from './components.ts';
import { dayOf } from './zones.ts';

const NAME_ORDER = [3, 1, 2, 0, 4];

/** Its facts have the labels that an Outlook contact's have. */
export function contactCard(contact: Component): Card {
  const each = (name: string, label: (types: string) => string, text: (property: Property) => string = textOf) =>
    contact.all(name).map((property) => ({ label: label(parameterOf(property, 'type')), value: text(property) }));
  const [company = '', ...departments] = partsOf(contact.first('org'));
  const fields: CardField[] = [
    { label: 'Nickname', value: contact.text('nickname') },
    { label: 'Company', value: company },
    { label: 'Department', value: departments.filter(Boolean).join(', ') },
    { label: 'Job title', value: contact.text('title') },
    { label: 'Profession', value: contact.text('role') },
    ...each('email', () => 'Email'),
    ...each('tel', phoneLabel, (phone) => textOf(phone).replace(/^tel:/i, '')),
    ...each('url', () => 'Web page'),
    ...each('adr', (types) => placed(types, 'address'), addressOf),
    dayField('Birthday', contact.text('bday')),
    dayField('Anniversary', contact.text('anniversary') || contact.text('x-ms-anniversary')),
    { label: 'Categories', value: contact.text('categories') },
  ];
  const names = partsOf(contact.first('n'));
  const fullName = contact.text('fn') || NAME_ORDER.flatMap((place) => names[place] || []).join(' ');
  return {
    kind: /^group$/i.test(contact.text('kind')) ? 'group' : 'contact',
    title: fullName || company,
    fields: fields.filter(({ value }) => value !== ''),
    text: contact.text('note'),
  };
}

function partsOf(property: Property | undefined): string[] {
  return property?.values.flat().map((part) => [part].flat().join(', ').trim()) ?? [];
}

function phoneLabel(types: string): string {
  return /cell/i.test(types) ? 'Mobile phone' : placed(types, /fax/i.test(types) ? 'fax' : 'phone');
}

function placed(types: string, noun: string): string {
  if (/work/i.test(types)) return `Business ${noun}`;
  return /home/i.test(types) ? `Home ${noun}` : noun.replace(/^./, (letter) => letter.toUpperCase());
}

function addressOf(property: Property): string {
  const [box, flat, street, city, region, code, country] = partsOf(property);
  return [box, flat, street, [city, region, code].filter(Boolean).join(' '), country].filter(Boolean).join('\n');
}

/** A time beside a birthday means nothing. One without a year stays as it is written. */
function dayField(label: string, value: string): CardField {
  const time = parseTime(value.replace(/^(\d{4})-?(\d\d)-?(\d\d).*/, '$1-$2-$3'));
  return { label, value, ...(time && { day: dayOf(time.wallTime) }) };
}

import ICAL from 'ical.js';
import { decodeText, unescapeHex } from '../text/charsets.ts';

/** One line of an iCalendar or vCard file, as ical.js reads it. Names are in lower case. */
export interface Property {
  name: string;
  parameters: Record<string, string | string[] | undefined>;
  values: unknown[];
}

/** What lies between a BEGIN and its END. */
export class Component {
  readonly properties: Property[] = [];
  readonly components: Component[] = [];

  constructor(readonly name: string) {}

  all(name: string): Property[] {
    return this.properties.filter((property) => property.name === name);
  }

  first(name: string): Property | undefined {
    return this.properties.find((property) => property.name === name);
  }

  /** Empty when there is none. */
  text(name: string): string {
    return textOf(this.first(name));
  }
}

const LONGEST_LINE = 100_000;
const LONGEST_HEAD = 2000;
const HEAD = /^((?:[^":]|"[^"]*")*):/;
const QUOTED_PRINTABLE = /;(ENCODING=)?QUOTED-PRINTABLE/i;

export function textOf(property: Property | undefined, separator = ', '): string {
  const parts = property?.values.flat(2).map((value) => String(value).trim()) ?? [];
  return parts.filter((part) => part !== '').join(separator);
}

export function parameterOf({ parameters }: Property, name: string): string {
  return [parameters[name] ?? []].flat().join();
}

/** ical.js gets a line at a time, since it refuses a whole file for one bad line or a missing END. */
export function readComponents(text: string): Component[] {
  const root = new Component('');
  const open: Component[] = [];
  for (const line of unfolded(text)) {
    const current = open.at(-1) ?? root;
    const [, edge, name = ''] = /^(BEGIN|END):\s*([\w-]+)/i.exec(line) ?? [];
    if (!edge) {
      current.properties.push(...propertyIn(line, current.name === 'vcard'));
    } else if (edge.toUpperCase() === 'END') {
      open.pop();
    } else {
      const component = new Component(name.toLowerCase());
      current.components.push(component);
      open.push(component);
    }
  }
  return root.components;
}

function* unfolded(text: string): Generator<string> {
  let line = '';
  let isQuoted = false;
  let hasSoftBreak = false;
  for (const piece of text.trimStart().split(/\r*\n|\r/)) {
    if (!hasSoftBreak && !/^[ \t]/.test(piece)) {
      yield line;
      line = '';
      isQuoted = QUOTED_PRINTABLE.test(piece.split(':', 1).join());
    }
    const start = line === '' || hasSoftBreak ? 0 : 1;
    hasSoftBreak = isQuoted && piece.endsWith('=');
    if (line.length < LONGEST_LINE) line += piece.slice(start, hasSoftBreak ? -1 : undefined);
  }
  yield line;
}

function propertyIn(line: string, isContact: boolean): Property[] {
  const head = HEAD.exec(line.slice(0, LONGEST_HEAD))?.[1];
  if (!head) return [];
  try {
    const modern = modernised(head, line.slice(head.length + 1, LONGEST_LINE));
    const [name, parameters, , ...values] = ICAL.parse.property(modern, isContact ? CONTACT_DESIGN : undefined);
    return [{ name, parameters, values }];
  } catch {
    return [];
  }
}

/** Dates stay as they are written, since ical.js knows only each version's own way to write them. */
const CONTACT_DESIGN = {
  ...ICAL.design.vcard3,
  value: { text: ICAL.design.vcard3.value.text },
};

/** Outlook and many phones write vCard 2.1, which has parameters without names and values in quoted-printable. */
function modernised(head: string, value: string): string {
  const named = head.includes('"') ? head : head.replace(/;(?=[\w-]+(;|$))/g, ';TYPE=');
  if (!QUOTED_PRINTABLE.test(head)) return `${named}:${value}`;
  const bytes = Buffer.from(unescapeHex(Buffer.from(value).toString('latin1'), '='), 'latin1');
  return `${named}:${decodeText(bytes, /;CHARSET=([\w-]+)/i.exec(head)?.[1]).replace(/\r?\n/g, '\\n')}`;
}

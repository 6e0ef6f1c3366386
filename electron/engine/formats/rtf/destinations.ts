import type { Aside } from './document-writer.ts';

/** What a group's content is. In a `wrapper`, only the destinations inside it count. */
export type Destination =
  | 'text'
  | 'marker'
  | 'instruction'
  | 'picture'
  | 'fonts'
  | 'colours'
  | 'numbering'
  | 'nested-row'
  | 'wrapper'
  | 'ignored';

function each<Value>(value: Value, words: string): [string, Value][] {
  return words.split(' ').map((word) => [word, value]);
}

export const ASIDES = new Map<string, Aside>([
  ...each<Aside>('box', 'shptxt dptxbxtext'),
  ...each<Aside>('note', 'footnote'),
  ...each<Aside>('comment', 'annotation'),
  ...each<Aside>('header', 'header headerl headerr headerf'),
  ...each<Aside>('footer', 'footer footerl footerr footerf'),
]);

/** Any other is ignored if `\*` marks it. */
export const DESTINATIONS = new Map<string, Destination>([
  ...each<Destination>('text', ['ud', ...ASIDES.keys()].join(' ')),
  ...each<Destination>('marker', 'listtext pntext'),
  ...each<Destination>('instruction', 'fldinst'),
  ...each<Destination>('picture', 'pict'),
  ...each<Destination>('fonts', 'fonttbl'),
  ...each<Destination>('colours', 'colortbl'),
  ...each<Destination>('numbering', 'pn'),
  ...each<Destination>('nested-row', 'nesttableprops'),
  ...each<Destination>('wrapper', 'shp shpgrp shpinst shppict do upr'),
  // These repeat something for older readers.
  ...each<Destination>('ignored', 'nonshppict shprslt nonesttables'),
  ...each<Destination>(
    'ignored',
    'stylesheet info listtable listoverridetable revtbl objdata objclass pntxta pntxtb xe tc',
  ),
]);

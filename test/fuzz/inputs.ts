import type { Property } from '../../electron/engine/formats/mapi/item.ts';
import { fixedBytes, ID, MULTIPLE, TYPE } from '../../electron/engine/formats/mapi/tags.ts';
import { KINDS } from '../../electron/engine/formats/msg/field-lists.ts';
import { buildEml } from '../support/eml-fixture.ts';
import { binaryProperty, buildMsg, type MsgSpec, words32 } from '../support/msg-fixture.ts';
import { buildPst } from '../support/pst-fixture.ts';
import { buildTnef } from '../support/tnef-fixture.ts';
import {
  appleFile,
  base64Lines,
  binHex,
  definite,
  indefinite,
  macBinary,
  pem,
  signedData,
} from '../support/wrapper-fixtures.ts';
import { Mutator } from './mutator.ts';
import * as samples from './samples.ts';

const { EML, EMLX, ITEM, ITEMS, MBOX, MIME_ENTITY, MIME_WORDS, PDF, RTF_BODIES, RTF_WORDS, latin1 } = samples;

export interface FuzzInput {
  target: string;
  name: string;
  bytes: Buffer;
}

const MSG_FILES = ITEMS.map(buildMsg);
const TNEF_FILES = [buildTnef(ITEM), samples.LEGACY_TNEF];
const FOLDERS = [{ name: 'Inbox', folders: [{ name: latin1('B\xfcro'), messages: ITEMS.slice(0, 2) }] }];
const PST_VARIANTS = ['ansi', 'unicode', 'ost'] as const;
const PST_FILES = PST_VARIANTS.map((variant) => buildPst({ variant, folders: FOLDERS }));
const CODE_PAGES = [0, 37, 932, 1200, 12000, 20127, 50220, 65000, 65001, -1];
const FIELD_IDS = KINDS.flatMap(([, , fields]) =>
  fields.map(({ key }) => {
    const [set, number] = String(key).split(' ');
    return typeof key === 'number' ? key : { set, key: Number(number) };
  }),
);

/** Each gives a file name and bytes. Where a format has checksums, some inputs are spoilt before those are added. */
const TARGETS: Record<string, (mutator: Mutator) => [string, Buffer]> = {
  'compound file': (mutator) => ['a.msg', mutator.binary(mutator.pick(MSG_FILES))],
  msg: (mutator) => ['a.msg', buildMsg(spoiltItem(mutator, mutator.pick(ITEMS)))],
  MIME(mutator) {
    const bytes = mutator.text(mutator.oneIn(8) ? EMLX : EML, MIME_WORDS);
    return ['a.eml', mutator.oneIn(20) ? Buffer.from(bytes.toString('latin1'), 'utf16le') : bytes];
  },
  mbox: (mutator) => ['a.mbox', mutator.text(MBOX, MIME_WORDS)],
  PST(mutator) {
    if (mutator.oneIn(3)) return ['a.pst', mutator.binary(mutator.pick(PST_FILES))];
    const tamper = ({ blocks, nodes }): void => {
      for (let left = 1 + mutator.below(3); left > 0; left--) {
        const id = mutator.pick([...blocks.keys()]);
        if (mutator.oneIn(8)) mutator.pick(nodes)[mutator.pick(['data', 'subnodes', 'parent'])] = id;
        else
          blocks.set(
            id,
            mutator.numbers(blocks.get(id)).subarray(0, mutator.oneIn(8) ? 1 + mutator.below(40) : undefined),
          );
      }
    };
    return ['a.pst', buildPst({ variant: mutator.pick(PST_VARIANTS), encoding: 'none', folders: FOLDERS, tamper })];
  },
  TNEF: (mutator) => [
    'winmail.dat',
    mutator.oneIn(4) ? buildTnef(spoiltItem(mutator, ITEM)) : mutator.binary(mutator.pick(TNEF_FILES)),
  ],
  RTF(mutator) {
    const rtf = mutator.pick(RTF_BODIES);
    const body = mutator.oneIn(5)
      ? mutator.binary(samples.compressedRtf(rtf, 'LZFu'))
      : samples.compressedRtf(mutator.text(rtf, RTF_WORDS), 'MELA');
    return ['a.msg', buildMsg({ properties: [binaryProperty(ID.compressedRtf, body)] })];
  },
  'PKCS#7'(mutator) {
    const [name, content] = mutator.pick([
      ['a.pdf.p7m', PDF],
      ['a.pdf.p7m.p7m', signedData([PDF], indefinite)],
      ['smime.p7m', latin1(MIME_ENTITY.slice(0, 200))],
    ] as const);
    const sound = signedData([content.subarray(0, 9), content.subarray(9)], mutator.pick([definite, indefinite]));
    const encode = mutator.pick([Buffer.from, Buffer.from, base64Lines, pem]);
    const spoilt = mutator.oneIn(2)
      ? mutator.binary(sound)
      : mutator.text(sound, ['\x30\x80', '\x24\x80', '\0\0', '\x04\x88']);
    return attached(name, encode(spoilt));
  },
  'Mac wrappers'(mutator) {
    const resources = mutator.noise(mutator.below(20));
    const make = mutator.pick([
      () => mutator.binary(appleFile('a.pdf', mutator.oneIn(3) ? undefined : PDF, resources)),
      () => mutator.binary(macBinary('a.pdf', PDF, resources, 1 + mutator.below(2))),
      () => mutator.text(binHex('a.pdf', PDF, resources), [':', '\n', 'N2q3', 'rrrr']),
      () => binHex('a.pdf', PDF, resources, (header) => mutator.numbers(header)),
    ]);
    return attached(mutator.pick(['a.pdf', 'a.hqx', '']), make());
  },
};

export const TARGET_NAMES = Object.keys(TARGETS);

/** The same seed and index always give the same input. */
export function inputAt(seed: number, index: number): FuzzInput {
  const target = TARGET_NAMES[index % TARGET_NAMES.length];
  const [name, bytes] = TARGETS[target](new Mutator(seed, index));
  return { target, name, bytes };
}

function attached(name: string, bytes: Buffer): [string, Buffer] {
  return ['a.eml', buildEml({ attachments: [{ name, bytes }] })];
}

/** A sound file of this holds properties of the wrong type or with senseless values. */
function spoiltItem(mutator: Mutator, spec: MsgSpec): MsgSpec {
  const spoilt = (properties: Property[] = []): Property[] => [
    ...properties.map((each) =>
      Buffer.isBuffer(each.value) && mutator.oneIn(2) ? { ...each, value: mutator.numbers(each.value) } : each,
    ),
    ...Array.from({ length: mutator.below(6) }, () => strayProperty(mutator)),
  ];
  return {
    ...spec,
    messageClass: mutator.oneIn(4) ? mutator.pick(KINDS)[0] : spec.messageClass,
    properties: spoilt(spec.properties),
    recipients: [spoilt()],
    attachments: spec.attachments?.map(({ message, properties, ...attachment }) => ({
      ...attachment,
      message: message && spoiltItem(mutator, message),
      properties: spoilt(properties),
    })),
  };
}

function strayProperty(mutator: Mutator): Property {
  if (mutator.oneIn(6)) {
    const id = mutator.pick([ID.codePage, ID.internetCodePage, ID.locale]);
    return { id, type: TYPE.integer, value: words32(mutator.pick(CODE_PAGES)) };
  }
  const id = mutator.oneIn(2) ? mutator.pick(Object.values(ID)) : mutator.pick(FIELD_IDS);
  const type = mutator.pick(Object.values(TYPE).filter((each) => each !== TYPE.object));
  const size = fixedBytes(type) ?? mutator.below(60);
  const value = mutator.oneIn(2) ? mutator.noise(size) : Buffer.alloc(size, mutator.pick([0, 1, 0x7f, 0xff]));
  if (!mutator.oneIn(6)) return { id, type, value };
  return { id, type: type | MULTIPLE, value: fixedBytes(type) ? value : [value, value.subarray(1)] };
}

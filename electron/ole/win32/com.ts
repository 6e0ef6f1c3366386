import koffi from 'koffi';
import { FormatMessageW, HRESULT, OUT_POINTER, type Out, POINTER, type Pointer, wideText } from './api.ts';

export const S_OK = 0;
export const E_FAIL = 0x80004005 | 0;

const FROM_SYSTEM_WITHOUT_INSERTS = 0x1200;
const MESSAGE_CHARACTERS = 512;

export type ParameterTypes = Parameters<typeof koffi.pointer>[1][];

export function methodType(parameters: ParameterTypes): ReturnType<typeof koffi.proto> {
  return koffi.proto(HRESULT, [POINTER, ...parameters]);
}

/** The method at a slot of an interface's table, as a function of the object. */
export function method<Arguments extends unknown[]>(
  slot: number,
  parameters: ParameterTypes,
): (object: Pointer, ...values: Arguments) => number {
  const type = methodType(parameters);
  return (object, ...values) => {
    const table: Pointer = koffi.decode(object, POINTER);
    return koffi.call(koffi.decode(table, slot * koffi.sizeof(POINTER), POINTER), type, object, ...values);
  };
}

export const Unknown = {
  id: interfaceId('00000000-0000-0000-c000-000000000046'),
  queryInterface: method<[id: Buffer, result: Out<Pointer>]>(0, [POINTER, OUT_POINTER]),
  addRef: method<[]>(1, []),
  release: method<[]>(2, []),
};

/** Another interface of an object, if it has that. The caller must release it. */
export function interfaceOf(object: Pointer, id: Buffer): Pointer | null {
  const result: Out<Pointer> = [null];
  return Unknown.queryInterface(object, id, result) < 0 ? null : result[0];
}

/** A GUID as it lies in memory, its first three groups little-endian. */
export function interfaceId(text: string): Buffer {
  const groups = text.split('-').map((group) => Buffer.from(group, 'hex'));
  return Buffer.concat(groups.map((group, position) => (position < 3 ? group.reverse() : group)));
}

/** Throws a failed HRESULT as words that fit in the middle of a sentence. */
export function check(result: number): void {
  if (result >= 0) return;
  const code = `Windows error 0x${(result >>> 0).toString(16)}`;
  const meaning = wideText(MESSAGE_CHARACTERS, (text, capacity) =>
    FormatMessageW(FROM_SYSTEM_WITHOUT_INSERTS, null, result >>> 0, 0, text, capacity, null),
  ).replace(/[.\s]+$/, '');
  throw new Error(meaning ? `${meaning} (${code})` : code);
}

/** The object that a call hands out. The caller must release it. */
export function acquire(call: (result: Out<Pointer>) => number): Pointer {
  const result: Out<Pointer> = [null];
  check(call(result));
  if (result[0] === null) throw new Error('Windows handed out nothing');
  return result[0];
}

export function releasing<T>(object: Pointer, use: (object: Pointer) => T): T {
  try {
    return use(object);
  } finally {
    Unknown.release(object);
  }
}

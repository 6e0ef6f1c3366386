import * as v from 'valibot';

/** The schema of a request's argument, and the type of its result. */
export interface Signature<Argument = unknown, Result = unknown> {
  schema: v.GenericSchema<unknown, Argument>;
  /** Never set: it only carries the type. */
  result?: Result;
}

/** A table of signatures as function types. */
export type Functions<Table> = {
  [Name in keyof Table]: Table[Name] extends Signature<infer Argument, infer Result>
    ? (...argument: [Argument] extends [undefined] ? [] : [Argument]) => Result
    : never;
};

/** `takes(id)` has no result, and `takes(id).gives<Item>()` has one. */
export function takes<Argument>(
  schema: v.GenericSchema<unknown, Argument>,
): Signature<Argument, void> & { gives<Result>(): Signature<Argument, Result> } {
  return { schema, gives: () => ({ schema }) };
}

export const nothing = v.undefined();
export const count = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
export const id = v.pipe(v.string(), v.uuid());
export const ids = v.pipe(v.array(id), v.nonEmpty());

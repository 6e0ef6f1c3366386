import * as v from 'valibot';

/** A folder on the shelf. Its `identity` on disk outlasts a new name, whichever program gave it that. */
export const pinSchema = v.object({ path: v.string(), identity: v.optional(v.string()) });

/** It has no identity while its folder is gone. */
export type Pin = v.InferOutput<typeof pinSchema>;

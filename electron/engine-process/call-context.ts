import type { Progress } from '../contract/result.ts';
import type { Chunks } from '../engine/bytes/content.ts';
import type { CallArgument, CallResult, LibraryCalls, Report } from '../main/engine-protocol.ts';

export interface CallContext {
  signal: AbortSignal;
  report(report: Report): void;
  /** The bytes that main sends with the call, if any. */
  input: Chunks;
}

export type CallHandlers = {
  [N in keyof LibraryCalls]: (
    argument: CallArgument<N>,
    context: CallContext,
  ) => CallResult<N> | Promise<CallResult<N>>;
};

/** The options that every long piece of the engine's work takes. */
export function workOptions({ signal, report }: CallContext): {
  signal: AbortSignal;
  onProgress(progress: Progress): void;
} {
  return { signal, onProgress: (progress) => report({ type: 'progress', progress }) };
}

// Takes the place of the engine's log in the fuzzer's bundle. Whatever error a reader survives passes through there.

export const entries: { event: string; error: unknown }[] = [];

export function log(event: string, error?: unknown): void {
  entries.push({ event, error });
}

export function logged(event: string): (error: unknown) => void {
  return (error) => log(event, error);
}

import { Option } from 'commander';
import { ATTACHMENT_TYPES } from '../contract/save-options.ts';

/** Reads an option that may be repeated. */
export function gather(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

export function typeOption(description: string): Option {
  const option = new Option('--type <type>', description).choices(ATTACHMENT_TYPES);
  // A parser of our own replaces the one that checks the choices.
  const check = option.parseArg;
  return option.argParser((value, earlier?: string[]) => gather(check?.(value, '') ?? value, earlier));
}

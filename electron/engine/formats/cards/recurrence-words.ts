// The words that an Outlook item's recurrence and a calendar file's have in common.

export const WEEKDAYS = ['Sunday', 'Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday'];
const ORDINALS = ['first', 'second', 'third', 'fourth'];

export function every(count: number, unit: string): string {
  return count === 1 ? `Every ${unit}` : `Every ${count} ${unit}s`;
}

/** Of the weeks in a month. Outlook's fifth is the last, and a calendar file counts back from the end. */
export function ordinal(week: number): string {
  return week < -1 ? `${ORDINALS[-week - 1] ?? 'fifth'} to last` : (ORDINALS[week - 1] ?? 'last');
}

export function times(count: number): string {
  return count === 1 ? 'once' : `${count} times`;
}

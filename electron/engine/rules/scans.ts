// Nothing waits for OCR but what depends on it: a rule that has words sees a scan later, once that has been read.

import { type Condition, parseQuery } from '../../contract/query/parse.ts';
import { type NewInput, numbersOfInput } from '../catalogue/organising/rule-queue.ts';
import { deferScans, takeDeferredScan, waitingScansAmong } from '../catalogue/scans/deferred.ts';
import type { Library } from '../storage/library.ts';
import { inputOf, type Match, type Matcher, planSteps, type Step } from './plan.ts';

export interface ReadyInput {
  input: NewInput;
  parts: number[];
  /** The parts that waited for OCR before the matcher searched. */
  waitingScans: number[];
}

/** Inside the write that takes the input off the queue. */
export function planAroundScans(
  library: Library,
  matcher: Matcher,
  { input, parts, waitingScans }: ReadyInput,
): Step[] {
  const { catalogue } = library;
  const isDeferredScan = takeDeferredScan(catalogue, input.number);
  deferScans(catalogue, waitingScans);
  const matches = matchesAmong(matcher, parts, waitingScans);
  if (!isDeferredScan) return planSteps(library, matches, { refiles: false });

  const late = matches.filter(({ rule }) => hasWords(rule.query));
  const steps = planSteps(library, late, { refiles: false }).filter(({ action }) => action !== 'move');
  // Of all the rules that match the whole input, the first still wins, even if a later one has filed it meanwhile.
  const whole = numbersOfInput(catalogue, inputOf(library, library.items.get(input.id)).id);
  const wholeMatches = matchesAmong(matcher, whole, waitingScansAmong(catalogue, whole));
  const moves = planSteps(library, wholeMatches, { refiles: true }).filter(({ action }) => action === 'move');
  return [...steps, ...moves.filter(({ ruleId }) => late.some(({ rule }) => rule.id === ruleId))];
}

function matchesAmong(matcher: Matcher, numbers: number[], waitingScans: number[]): Match[] {
  if (waitingScans.length === 0) return matcher.among(numbers);
  const read = numbers.filter((number) => !waitingScans.includes(number));
  const withoutScans = matcher.among(read);
  return matcher
    .among(numbers)
    .flatMap((match) => (hasWords(match.rule.query) ? withoutScans.filter(({ rule }) => rule === match.rule) : match));
}

/** Also those that must be absent. */
function hasWords(query: string): boolean {
  const readsText = (condition: Condition): boolean => {
    if (condition.kind === 'not') return readsText(condition.part);
    return 'parts' in condition ? condition.parts.some(readsText) : condition.kind === 'words';
  };
  return parseQuery(query).conditions.some(readsText);
}

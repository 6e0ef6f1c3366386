import { LIMITS } from '../limits.ts';

const MIB = 1024 * 1024;

export interface TextLimits {
  characters: number;
  milliseconds: number;
  /** A larger file may unpack to a multiple of its size. */
  unpackedBytes: number;
  /** How far the process may grow while one file is read. */
  memoryBytes: number;
}

export const TEXT_LIMITS: TextLimits = {
  characters: LIMITS.textCharacters,
  milliseconds: LIMITS.textMilliseconds,
  unpackedBytes: LIMITS.unpackedBytesFloor,
  memoryBytes: 512 * MIB,
};

export function characterLimit(characters: number): string {
  return `${characters >= 1e6 ? `${characters / 1e6} million` : characters} characters`;
}

export function timeLimit(milliseconds: number): string {
  return `${milliseconds / 1000} seconds`;
}

export function byteLimit(bytes: number, ofWhat: string): string {
  return `${Math.round(bytes / MIB)} MiB of ${ofWhat}`;
}

/** Its message names the limit. */
export class TextLimitPassed extends Error {}

export class PasswordNeeded extends Error {}

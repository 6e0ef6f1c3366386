import { BOX_SCALE, type ScannedPage } from '../../../contract/scans.ts';
import { cutOut, type Frame, frameAt, type Gray, type Point, pointUnder } from '../../formats/picture/gray.ts';
import { evenOutLighting } from './lighting.ts';
import type { Tesseract, Word } from './tesseract.ts';
import { angleOfLines, inkEdges } from './tilt.ts';

/** A page with fewer edges of ink is blank. */
const LEAST_INK = 50;
const SURE = 75;
/** A reading is good if Tesseract is sure of this share of its characters. */
const GOOD = 0.6;
const OTHER_TURNS = [Math.PI, Math.PI / 2, -Math.PI / 2];
const SAMPLE = { width: 1200, height: 700 };

interface Reading {
  frame: Frame;
  words: Word[];
  /** How many characters Tesseract is sure of, and their share of all. */
  sure: number;
  share: number;
}

/** Reads a page whichever way it lies. It changes the picture. */
export function readWords(tesseract: Tesseract, picture: Gray): Omit<ScannedPage, 'page'> {
  evenOutLighting(picture);
  const ink = inkEdges(picture);
  if (ink.length < LEAST_INK) return { text: '', boxes: new Uint16Array() };

  const readUnder = (frame: Frame): Reading => {
    const part = cutOut(picture, frame);
    const words = tesseract.read(part);
    return judged(frame, words.length > 0 ? words : tesseract.read(part, { scattered: true }));
  };
  const angle = angleOfLines(picture, ink);
  let best = readUnder(frameAt(picture, angle));

  // Most pages are read by now. The others are tried on each side, at first only where they have much ink.
  for (const turn of OTHER_TURNS) {
    if (best.share >= GOOD) break;
    const frame = frameAt(picture, angle + turn);
    const isSmall = frame.width * frame.height <= 2 * SAMPLE.width * SAMPLE.height;
    const sample = readUnder(isSmall ? frame : { ...frame, ...SAMPLE, centre: middleOf(ink) });
    if (sample.share <= best.share + 0.1) continue;
    const whole = isSmall ? sample : readUnder(frame);
    if (whole.sure > best.sure) best = whole;
  }
  // In a photograph, Tesseract takes leaves and bricks for letters.
  const words = best.share >= GOOD / 3 ? best.words : best.words.filter((word) => isSure(word) && word.text.length > 3);
  return pack(words, best.frame, picture);
}

function judged(frame: Frame, words: Word[]): Reading {
  const characters = (some: Word[]): number => some.reduce((sum, { text }) => sum + text.length, 0);
  const sure = characters(words.filter(isSure));
  return { frame, words, sure, share: sure / Math.max(1, characters(words)) };
}

/** A single mark looks like some character from any side. */
function isSure({ text, confidence }: Word): boolean {
  return confidence >= SURE && /[\p{L}\p{N}].*[\p{L}\p{N}]|\p{Lo}/u.test(text);
}

/** A point that is itself on ink, which the middle between two paragraphs would not be. */
function middleOf(ink: Point[]): Point {
  const band = ink.slice(Math.floor(ink.length * 0.45), Math.ceil(ink.length * 0.55));
  return band.sort((first, second) => first.x - second.x)[band.length >> 1] ?? { x: 0, y: 0 };
}

function pack(words: Word[], frame: Frame, picture: Gray): Omit<ScannedPage, 'page'> {
  const scaled = (value: number, whole: number): number =>
    Math.round(Math.min(Math.max(value / whole, 0), 1) * BOX_SCALE);
  const boxes = words.flatMap(({ left, top, width, height }) => {
    const corners = [left, left + width].flatMap((x) => [top, top + height].map((y) => pointUnder(frame, x, y)));
    const xs = corners.map(({ x }) => scaled(x, picture.width));
    const ys = corners.map(({ y }) => scaled(y, picture.height));
    return [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)];
  });
  const text = words.map(({ text, line }, index) => (line === words[index - 1]?.line ? ` ${text}` : `\n${text}`));
  return { text: text.join('').trimStart(), boxes: Uint16Array.from(boxes) };
}

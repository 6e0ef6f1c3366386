import type { WindowPoint } from '../../contract/drag.ts';
import { GetClientRect, type Pointer, ScreenToClient } from './api.ts';

/** A POINTL as it is passed, in one register. Both halves are signed: a screen may lie left of or above the first. */
export type ScreenPoint = number | bigint;

export function pointBytes(point: ScreenPoint): Buffer {
  const bytes = Buffer.alloc(8);
  bytes.writeBigUInt64LE(BigInt(point));
  return bytes;
}

export function pointInWindow(window: Pointer, point: ScreenPoint): WindowPoint {
  const [inClient, client] = [pointBytes(point), Buffer.alloc(16)];
  ScreenToClient(window, inClient);
  GetClientRect(window, client);
  const [x, y, height] = [inClient.readInt32LE(0), inClient.readInt32LE(4), client.readInt32LE(12)];
  return { left: x, bottom: height - y };
}

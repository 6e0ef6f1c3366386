/**
 * Frees a buffer's memory now instead of at the next collection, which inside Electron decides both speed and peak
 * memory. Nobody may use the buffer afterwards.
 */
export function freeMemory(buffer: Buffer): void {
  // Node 20 lacks `transfer`, and a small buffer may share its memory with others.
  const memory = buffer.buffer as ArrayBuffer & { transfer?(length: number): ArrayBuffer };
  if (buffer.length === memory.byteLength) memory.transfer?.(0);
}

import { decompressRTF } from '@kenjiuno/decompressrtf';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { decompressRtf, MOST_RTF_BYTES } from '../../../../../electron/engine/formats/mapi/compressed-rtf.ts';
import { words32 } from '../../../../support/msg-fixture.ts';

const compressed = (body, size) =>
  Buffer.concat([words32(body.length + 12, size), Buffer.from('LZFu'), words32(0), body]);

describe('compressed RTF', () => {
  const PRELOADED = 207;

  /** A token is a literal byte, or a distance back and a length. */
  function encode(tokens) {
    const bytes = [];
    let written = PRELOADED;
    let flags = 0;
    for (const [index, token] of [...tokens, [0, 2]].entries()) {
      if (index % 8 === 0) flags = bytes.push(0) - 1;
      if (Array.isArray(token)) {
        const offset = (written - Math.min(token[0], written)) & 0xfff;
        bytes[flags] |= 1 << (index % 8);
        bytes.push(offset >> 4, ((offset & 0xf) << 4) | (token[1] - 2));
      } else bytes.push(token);
      written += Array.isArray(token) ? token[1] : 1;
    }
    return compressed(Buffer.from(bytes), written - PRELOADED - 2);
  }

  test('gives what an independent decompressor gives', () => {
    const match = fc.tuple(fc.integer({ min: 1, max: 4095 }), fc.integer({ min: 2, max: 17 }));
    fc.assert(
      fc.property(fc.array(fc.oneof(fc.nat(255), match), { maxLength: 1500, size: 'max' }), (tokens) => {
        const input = encode(tokens);
        expect(decompressRtf(input).equals(Buffer.from(decompressRTF(input)))).toBe(true);
      }),
    );
  });

  test('a claimed size of gigabytes reserves nothing', () => {
    const output = decompressRtf(compressed(Buffer.from('\0abc'), 0xffffffff));
    expect([output.toString(), output.buffer.byteLength < 100_000]).toEqual(['abc', true]);
  });

  test('a bomb stops at the limit', () => {
    // Sixteen bytes at a time from an even offset never reach the odd position that would mean "end".
    const cycle = Buffer.from(`ff${'000e'.repeat(8)}`, 'hex');
    expect(decompressRtf(compressed(Buffer.alloc(9 * 1024 * 1024, cycle), 0xffffffff)).length).toBe(MOST_RTF_BYTES);
  });
});

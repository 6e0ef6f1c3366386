import { OUT_UINT32, type Out, POINTER, type Pointer } from './api.ts';
import { E_FAIL, interfaceId, interfaceOf, method, releasing, S_OK } from './com.ts';

export const DROP_EFFECT = { none: 0, copy: 1 };

const AsyncCapability = {
  id: interfaceId('3d8b0590-f691-11d2-8ea9-006097df5bd4'),
  getAsyncMode: method<[enabled: Out<number>]>(4, [OUT_UINT32]),
  startOperation: method<[reserved: null]>(5, [POINTER]),
  endOperation: method<[result: number, reserved: null, effect: number]>(7, ['int32', POINTER, 'uint32']),
};

export function isAsynchronous(data: Pointer): boolean {
  const enabled: Out<number> = [0];
  return succeeds(data, (capability) => AsyncCapability.getAsyncMode(capability, enabled)) && Boolean(enabled[0]);
}

/** If this is true, the source keeps its data until `endOperation`. */
export function startOperation(data: Pointer): boolean {
  return isAsynchronous(data) && succeeds(data, (capability) => AsyncCapability.startOperation(capability, null));
}

export function endOperation(data: Pointer, copied: boolean): void {
  const [result, effect] = copied ? [S_OK, DROP_EFFECT.copy] : [E_FAIL, DROP_EFFECT.none];
  succeeds(data, (capability) => AsyncCapability.endOperation(capability, result, null, effect));
}

function succeeds(data: Pointer, call: (capability: Pointer) => number): boolean {
  const capability = interfaceOf(data, AsyncCapability.id);
  return capability !== null && releasing(capability, call) >= 0;
}

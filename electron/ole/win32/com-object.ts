import koffi from 'koffi';
import { POINTER, type Pointer } from './api.ts';
import { E_FAIL, methodType, type ParameterTypes, S_OK, Unknown } from './com.ts';

const E_NOINTERFACE = 0x80004002 | 0;

export interface MethodBody {
  parameters: ParameterTypes;
  run(...values: never[]): number;
}

export interface Implementation {
  id: Buffer;
  /** In the order of the interface's table, after IUnknown's three. */
  methods: MethodBody[];
  onFault(error: unknown): void;
  onLastRelease(): void;
}

/** A COM object whose methods run here. The caller holds its one reference. No exception leaves any method. */
export function createComObject({ id, methods, onFault, onLastRelease }: Implementation): Pointer {
  let references = 1;

  function queryInterface(wanted: Pointer, result: Pointer): number {
    const wantedId = Buffer.from(koffi.decode(wanted, 'uint8', id.length));
    const known = wantedId.equals(id) || wantedId.equals(Unknown.id);
    koffi.encode(result, POINTER, known ? object : null);
    if (!known) return E_NOINTERFACE;
    references++;
    return S_OK;
  }

  function release(): number {
    if (--references > 0) return references;
    setImmediate(free); // This very call is still running through one of the callbacks.
    onLastRelease();
    return 0;
  }

  function free(): void {
    for (const callback of callbacks) koffi.unregister(callback);
    koffi.free(table);
    koffi.free(object);
  }

  function register({ parameters, run }: MethodBody): Pointer {
    const guarded = (_object: Pointer, ...values: never[]): number => {
      try {
        return run(...values);
      } catch (error) {
        setImmediate(onFault, error); // Later, so that not even reporting can throw into native code.
        return E_FAIL;
      }
    };
    return koffi.register(guarded, koffi.pointer(methodType(parameters)));
  }

  const callbacks = [
    { parameters: [POINTER, POINTER], run: queryInterface },
    { parameters: [], run: (): number => ++references },
    { parameters: [], run: release },
    ...methods,
  ].map(register);
  const table: Pointer = koffi.alloc(POINTER, callbacks.length);
  const object: Pointer = koffi.alloc(POINTER, 1);
  koffi.encode(table, POINTER, callbacks, callbacks.length);
  koffi.encode(object, POINTER, table);
  return object;
}

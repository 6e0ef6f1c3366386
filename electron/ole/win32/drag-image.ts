import { CoCreateInstance, type Out, POINTER, type Pointer } from './api.ts';
import { interfaceId, method, releasing } from './com.ts';
import { pointBytes, type ScreenPoint } from './pointer.ts';

const HELPER_CLASS = interfaceId('4657278a-411b-11d2-839a-00c04fd918d0');
const IN_PROCESS = 1;

const DropTargetHelper = {
  id: interfaceId('4657278b-411b-11d2-839a-00c04fd918d0'),
  dragEnter: method<[window: Pointer, data: Pointer, point: Buffer, effect: number]>(3, [
    POINTER,
    POINTER,
    POINTER,
    'uint32',
  ]),
  dragLeave: method<[]>(4, []),
  dragOver: method<[point: Buffer, effect: number]>(5, [POINTER, 'uint32']),
  drop: method<[data: Pointer, point: Buffer, effect: number]>(6, [POINTER, POINTER, 'uint32']),
};

/** The picture under the pointer, which Windows draws over a window only if its target passes the drag on. */
export class DragImage {
  #helper: Pointer | null = null;

  constructor(private readonly window: Pointer) {}

  /** A drag works without its picture, so no failure of the helper counts. */
  enter(data: Pointer, point: ScreenPoint, effect: number): void {
    this.leave();
    const helper: Out<Pointer> = [null];
    CoCreateInstance(HELPER_CLASS, null, IN_PROCESS, DropTargetHelper.id, helper);
    [this.#helper] = helper;
    if (this.#helper) DropTargetHelper.dragEnter(this.#helper, this.window, data, pointBytes(point), effect);
  }

  move(point: ScreenPoint, effect: number): void {
    if (this.#helper) DropTargetHelper.dragOver(this.#helper, pointBytes(point), effect);
  }

  leave(): void {
    this.#end(DropTargetHelper.dragLeave);
  }

  drop(data: Pointer, point: ScreenPoint, effect: number): void {
    this.#end((helper) => DropTargetHelper.drop(helper, data, pointBytes(point), effect));
  }

  #end(lastCall: (helper: Pointer) => unknown): void {
    const helper = this.#helper;
    this.#helper = null;
    if (helper) releasing(helper, lastCall);
  }
}

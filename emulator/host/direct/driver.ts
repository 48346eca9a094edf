import type { Span } from '../../compiler/source';
import type { CompiledFunction } from '../../machine/compiled';
import type { Task } from '../../machine/fiber';
import type { Machine } from '../../machine/machine';
import { statusOf } from '../acl/api';
import { defaultContext, selectContext, streamForWork } from '../acl/devices';
import { Streams } from '../acl/stream';

/** Takes the place of `main`. It gets the program's entry point, and returns the exit code. */
export type Driver = (machine: Machine, entry: CompiledFunction | undefined) => Task<number>;

/** Runs `work` with device 0 selected. Findings that have no place of their own go to `span`. */
export function* onDevice(machine: Machine, span: Span, work: () => Task): Task<number> {
  machine.fiber.site = { span, arguments: [] };
  try {
    selectContext(machine, defaultContext(machine, 0));
    yield* work();
  } catch (error) {
    // A refusal has been reported where it was made.
    statusOf(machine, error);
  }
  return 0;
}

export function* finishWork(machine: Machine): Task {
  yield* machine.state(Streams).waitFor(streamForWork(machine, 0).latest);
}

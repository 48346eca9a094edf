import type { Executable } from '../compiler/emit/emit-program';
import type { ThrowInfo } from '../compiler/emit/tables';
import type { CallSite } from '../compiler/model/ir';
import type { Type } from '../compiler/model/types';
import type { Machine } from '../machine/machine';
import type { Allocation } from '../machine/memory';
import { spanOf } from '../machine/sites';
import { message, type Message } from '../message';
import { abnormalExit } from '../rules/abnormal-exit';
import { moveToSite } from './faults';
import { finishAtOnce, type GeneratedFunction } from './generated-function';

const LONGEST_QUOTED_BYTES = 400;

/** A C++ exception. It is no `Error`, which would record a JavaScript stack at each throw. */
export class Thrown {
  handlerCount = 0;
  isInFlight = true;

  constructor(
    readonly address: number,
    readonly info: ThrowInfo,
    readonly destructor: GeneratedFunction | undefined,
    readonly site: CallSite | undefined,
  ) {}
}

/** The exceptions whose handlers are running on one fiber, innermost last. */
class ActiveHandlers {
  readonly caught: Thrown[] = [];
}

export function exceptionSupport(machine: Machine, executable: Executable): Record<string, unknown> {
  const { memory } = machine;
  const storage = new Map<number, Allocation>();
  const caught = (): Thrown[] => machine.fiber.state(ActiveHandlers).caught;
  const offsetAs = (thrown: Thrown, type: number): number | undefined =>
    type < 0 ? 0 : thrown.info.catchableAs.find((base) => base.typeName === executable.typeNames[type])?.offsetBytes;

  return {
    isException: (error: unknown): boolean => error instanceof Thrown,
    isCaughtAs: (thrown: Thrown, type: number): boolean => offsetAs(thrown, type) !== undefined,

    allocateException(sizeBytes: number, alignBytes: number): number {
      const allocation = memory.allocate(sizeBytes, 'host', { alignBytes });
      storage.set(allocation.address, allocation);
      return allocation.address;
    },

    raise(address: number, info: number, destructor: GeneratedFunction | undefined, site: number): never {
      moveToSite(machine, executable, site);
      const thrown = new Thrown(address, executable.throws[info], destructor, machine.site);
      if (!executable.unwinds) machine.fail(abnormalExit, describeUncaught(machine, thrown));
      throw thrown;
    },

    rethrow(site: number): never {
      moveToSite(machine, executable, site);
      const thrown = caught().at(-1);
      if (!thrown) return machine.fail(abnormalExit, message`'throw;' runs while no exception is being handled.`);
      thrown.isInFlight = true;
      throw thrown;
    },

    beginCatch(thrown: Thrown, type: number): number {
      thrown.handlerCount++;
      thrown.isInFlight = false;
      caught().push(thrown);
      return thrown.address + (offsetAs(thrown, type) ?? 0);
    },

    endCatch(stackPointer: number): void {
      const thrown = caught().pop();
      if (!thrown || --thrown.handlerCount > 0 || thrown.isInFlight) return;
      finishAtOnce(machine, thrown.destructor?.(stackPointer, thrown.address));
      const allocation = storage.get(thrown.address);
      storage.delete(thrown.address);
      if (allocation) memory.free(allocation);
    },
  };
}

export function reportUncaught(machine: Machine, thrown: Thrown): void {
  machine.report(abnormalExit, describeUncaught(machine, thrown), { span: spanOf(thrown.site) });
}

function describeUncaught(machine: Machine, { address, info }: Thrown): Message {
  const name = info.catchableAs.at(0)?.typeName ?? '';
  const offsetBytes = offsetOfText(info.type);
  const textAddress = offsetBytes === undefined ? 0 : machine.memory.readPointer(address + offsetBytes);
  const text = textAddress === 0 ? '' : machine.memory.readString(textAddress, LONGEST_QUOTED_BYTES);
  return text === ''
    ? message`Throws a '${name}' that nothing catches.`
    : message`Throws a '${name}' that nothing catches: ${text}`;
}

/** Where the first `char*` lies in an object. In the standard exceptions, that is what `what()` gives. */
function offsetOfText(type: Type): number | undefined {
  if (type.kind === 'pointer') return type.target.kind === 'integer' && type.target.name === 'char' ? 0 : undefined;
  const layout = type.kind === 'class' ? type.info.layout() : undefined;
  for (const part of [...(layout?.bases ?? []), ...(layout?.fields ?? [])]) {
    const offsetBytes = offsetOfText(part.type);
    if (offsetBytes !== undefined) return part.offsetBytes + offsetBytes;
  }
  return undefined;
}

/**
 * What all of CANN's C calls share. A call that hardware would refuse is reported, returns its error code, and lets
 * the program go on to its own error handling.
 *
 * Argument checks take a `CallContext`, so that running and checking share them. While checking, an unknown value is
 * NaN. Every comparison with NaN is false, so a check that tests for the fault with `<`, `>`, `===` or `differ` stays
 * silent on what it does not know.
 */
import type { Chip } from '../../machine/chips';
import type { Task } from '../../machine/fiber';
import type { FindingDetails, FindingKind, Machine } from '../../machine/machine';
import { canBlock, type Native, type NativeTable } from '../../machine/native';
import type { Value } from '../../machine/values';
import { formatMessage, message, type Message } from '../../message';
import { nullArgument } from '../../rules/null-argument';
import { ACL } from './status';

export interface CallContext {
  readonly chip: Chip;
  /** Reads `count` 64-bit integers from the array argument `name`. */
  readIntegers(name: string, address: number, count: number): number[];
  /** The source text of an argument of the user's call, or nothing. */
  argumentText(index: number): string;
  report(kind: FindingKind, text: Message, details?: FindingDetails): void;
}

/** Ends a call with an error code. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    readonly reason: Message,
  ) {
    super('The call was refused.');
  }
}

export class LastError {
  refusal: Refusal | undefined;

  get text(): string | undefined {
    return this.refusal && formatMessage(this.refusal.reason);
  }
}

export function refuse(
  context: Pick<CallContext, 'report'>,
  status: number,
  kind: FindingKind,
  text: Message,
  details?: FindingDetails,
): never {
  context.report(kind, text, details);
  throw new Refusal(status, text);
}

export function requirePointers(
  context: Pick<CallContext, 'report'>,
  status: number,
  pointers: Readonly<Record<string, number>>,
): void {
  for (const [name, address] of Object.entries(pointers)) {
    if (address === 0) refuse(context, status, nullArgument, message`The argument ${name} is null.`);
  }
}

/** False when either is unknown. */
export function differ(first: number, second: number): boolean {
  return first < second || first > second;
}

type PlainCall = (machine: Machine, ...values: number[]) => void;
type BlockingCall = (machine: Machine, ...values: number[]) => Task;
export type StatusCalls = Readonly<Record<string, PlainCall | BlockingCall>>;

/** Makes natives that return 0, or the status of a `Refusal`. They see every argument as a number. */
export function returningStatus(calls: StatusCalls): NativeTable {
  return Object.fromEntries(Object.entries(calls).map(([name, call]) => [name, wrap(call)]));
}

/** For calls whose only effect on hardware is one that Belay has no counterpart of. */
export function succeeding(...names: string[]): NativeTable {
  return Object.fromEntries(names.map((name) => [name, () => 0]));
}

/** Makes natives that return a value, or `fallback` after a `Refusal`. */
export function returningValue(
  fallback: number,
  calls: Readonly<Record<string, (machine: Machine, ...values: number[]) => Value>>,
): NativeTable {
  return Object.fromEntries(
    Object.entries(calls).map(([name, call]) => [
      name,
      (machine: Machine, ...values: Value[]): Value => {
        try {
          return call(machine, ...values.map(Number));
        } catch (error) {
          statusOf(machine, error);
          return fallback;
        }
      },
    ]),
  );
}

export function statusOf(machine: Machine, error: unknown): number {
  if (!(error instanceof Refusal)) throw error;
  machine.fiber.state(LastError).refusal = error;
  return error.status;
}

function wrap(call: PlainCall | BlockingCall): Native {
  if (isBlocking(call)) {
    return function* (machine: Machine, ...values: Value[]): Task<number> {
      try {
        yield* call(machine, ...values.map(Number));
        return 0;
      } catch (error) {
        return statusOf(machine, error);
      }
    };
  }
  return (machine: Machine, ...values: Value[]): number => {
    try {
      call(machine, ...values.map(Number));
      return 0;
    } catch (error) {
      return statusOf(machine, error);
    }
  };
}

function isBlocking(call: PlainCall | BlockingCall): call is BlockingCall {
  return canBlock(call);
}

export function output32(
  machine: Machine,
  address: number,
  value: number,
  nullStatus: number = ACL.invalidParameter,
): void {
  machine.memory.write32(requireOutput(machine, address, nullStatus), value);
}

export function output64(
  machine: Machine,
  address: number,
  value: number,
  nullStatus: number = ACL.invalidParameter,
): void {
  machine.memory.write64(requireOutput(machine, address, nullStatus), value);
}

function requireOutput(machine: Machine, address: number, nullStatus: number): number {
  if (machine.memory.find(address)) return address;
  return refuse(
    machine,
    nullStatus,
    nullArgument,
    message`The pointer for the result is null or invalid. Pass the address of a variable.`,
  );
}

/** What the twins of CANN's host calls share. As in the run-time checks that they reuse, an unknown number is NaN. */
import type { CallSite } from '../../compiler/model/ir';
import type { ScalarFormat } from '../../compiler/model/types';
import { Refusal, refuse, type CallContext } from '../../host/acl/api';
import type { Chip } from '../../machine/chips';
import type { FindingDetails, FindingKind } from '../../machine/machine';
import { relatedAt } from '../../machine/sites';
import { message, type Message } from '../../message';
import { useAfterDestroy } from '../../rules/use-after-destroy';
import type { PathVariable, StaticCall, StaticMemory, StaticTwins } from '../twin';

/** What a call has made. These facts never change, so they need not follow the path. */
export type Resource =
  | { readonly kind: 'buffer'; readonly device: number; readonly sizeBytes: number; readonly isPinned: boolean }
  | { readonly kind: 'stream' | 'event'; readonly device: number }
  | { readonly kind: 'communicator'; readonly device: number; readonly rank: number; readonly rankCount: number }
  | { readonly kind: 'tensor'; readonly typeCode: number; readonly shape?: readonly number[]; readonly data: number }
  | { readonly kind: 'integers'; readonly values?: readonly number[] }
  | { readonly kind: 'executor'; readonly output: number };

export type Found<Kind> = Resource & { readonly kind: Kind; readonly address: number; readonly site: CallSite };

/** Resources lie this far apart, so a pointer into a buffer still finds it. There is room below the C++ objects. */
const RESOURCE_SPAN_BYTES = 2 ** 31;
const FIRST_RESOURCE = 2 ** 36;
const MAX_RESOURCES = 400;
const MAX_ARRAY_LENGTH = 1024;
const MAX_STRING_BYTES = 2048;

const resourcesByEntry = new WeakMap<StaticMemory, Found<Resource['kind']>[]>();

export const CURRENT_DEVICE: PathVariable<number | undefined> = { initial: undefined, unknown: undefined };

/** A list of what holds on every path to here. */
export function certainties<Item>(): PathVariable<readonly Item[]> {
  const none: readonly Item[] = [];
  return {
    initial: none,
    unknown: none,
    merge: (first, second) =>
      first.every((item) => second.includes(item)) ? first : first.filter((item) => second.includes(item)),
  };
}

const DESTROYED = certainties<{ readonly address: number; readonly site: CallSite }>();

export class HostCall implements CallContext {
  readonly chip: Chip;
  readonly values: readonly number[];
  private readonly resources: Found<Resource['kind']>[];

  constructor(
    readonly name: string,
    readonly twin: StaticCall,
  ) {
    this.chip = twin.chip;
    this.values = twin.arguments.map((value) => Number(value));
    this.resources = resourcesByEntry.get(twin.memory) ?? [];
    resourcesByEntry.set(twin.memory, this.resources);
  }

  get device(): number {
    return this.twin.get(CURRENT_DEVICE) ?? NaN;
  }

  readonly report = (kind: FindingKind, text: Message, details: FindingDetails = {}): void => {
    const { severity = kind.severity, span = this.twin.site.span, related } = details;
    this.twin.report({ rule: kind.id, severity, message: text, span, related });
  };

  readonly argumentText = (index: number): string => {
    const span = this.twin.site.arguments.at(index);
    return span ? this.twin.textOf(span) : '';
  };

  readonly readIntegers = (_name: string, address: number, count: number): number[] =>
    Array.from({ length: count <= MAX_ARRAY_LENGTH ? count : 0 }, (_, index) => this.read(address + index * 8, 'i64'));

  /** Undefined when even the length is unknown. */
  readArray(address: number, count: number): number[] | undefined {
    return count <= MAX_ARRAY_LENGTH ? this.readIntegers('', address, count) : undefined;
  }

  read(address: number, format: ScalarFormat): number {
    return Number(this.twin.memory.read(known(address), format));
  }

  readString(address: number): string | undefined {
    const bytes: number[] = [];
    for (let byte = this.read(address, 'u8'); byte !== 0; byte = this.read(address + bytes.length, 'u8')) {
      if (Number.isNaN(byte) || bytes.push(byte) > MAX_STRING_BYTES) return undefined;
    }
    return new TextDecoder().decode(Uint8Array.from(bytes));
  }

  write(address: number, format: ScalarFormat, value: number): void {
    this.twin.memory.write(known(address), format, known(value));
  }

  forget(address: number, sizeBytes = NaN): void {
    this.twin.memory.forget(known(address), known(sizeBytes));
  }

  /** Returns its address. */
  create(resource: Resource): number {
    if (this.resources.length >= MAX_RESOURCES) return NaN;
    const address = FIRST_RESOURCE + this.resources.length * RESOURCE_SPAN_BYTES;
    this.resources.push({ ...resource, address, site: this.twin.site });
    return address;
  }

  peek<Kind extends Resource['kind']>(kind: Kind, address: number): Found<Kind> | undefined {
    const index = Math.floor((address - FIRST_RESOURCE) / RESOURCE_SPAN_BYTES);
    const resource = index >= 0 ? this.resources.at(index) : undefined;
    return resource?.kind === kind ? (resource as Found<Kind>) : undefined;
  }

  /** Like `peek`, but refuses what has been destroyed. */
  use<Kind extends Resource['kind']>(kind: Kind, address: number): Found<Kind> | undefined {
    const resource = this.peek(kind, address);
    const end = this.twin.get(DESTROYED).find((each) => each.address === resource?.address);
    if (!end) return resource;
    const text = message`${this.name} is given something that has already been freed or destroyed.`;
    return refuse(this, 0, useAfterDestroy, text, { related: relatedAt(end.site, message`That happened here.`) });
  }

  destroy(kind: Resource['kind'], address: number): void {
    if (this.use(kind, address)?.address !== address) return;
    this.twin.set(DESTROYED, [...this.twin.get(DESTROYED), { address, site: this.twin.site }]);
  }
}

export type HostTwin = (call: HostCall, ...values: number[]) => number | void;

/**
 * A twin that returns nothing gives the status 0. Taking calls to succeed keeps the code after each check of a status
 * certain, and loses only the error handling. Outputs must be written before a check can refuse the call.
 */
export function hostTwins(twins: Readonly<Record<string, HostTwin>>): StaticTwins {
  return Object.fromEntries(
    Object.entries(twins).map(([name, run]) => [
      name,
      (twin: StaticCall): number | undefined => {
        const call = new HostCall(name, twin);
        try {
          return known(run(call, ...call.values) ?? 0);
        } catch (error) {
          if (error instanceof Refusal) return 0;
          throw error;
        }
      },
    ]),
  );
}

export function forAll(names: readonly string[], twin: HostTwin): Record<string, HostTwin> {
  return Object.fromEntries(names.map((name) => [name, twin]));
}

export function known(value: number): number | undefined {
  return Number.isNaN(value) ? undefined : value;
}

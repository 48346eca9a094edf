import type { CallSite } from '../../compiler/model/ir';
import type { Machine } from '../../machine/machine';
import { relatedAt } from '../../machine/sites';
import { message } from '../../message';
import { nullArgument } from '../../rules/null-argument';
import { useAfterDestroy } from '../../rules/use-after-destroy';
import { refuse } from './api';

interface Entry<Resource> {
  /** Undefined once destroyed. */
  resource: Resource | undefined;
  destroyedAt: CallSite | undefined;
}

const HANDLE_BYTES = 16;

/** Opaque pointers to one kind of resource. An address is never reused, so a stale handle is always recognised. */
export class HandleKind<Resource> {
  private readonly tables = new WeakMap<Machine, Map<number, Entry<Resource>>>();

  /** The statuses are those of a call that is given a null handle, and any other invalid one. */
  constructor(
    private readonly noun: string,
    private readonly nullStatus: number,
    private readonly invalidStatus = nullStatus,
  ) {}

  create(machine: Machine, resource: Resource): number {
    const { address } = machine.memory.allocate(HANDLE_BYTES, 'static');
    this.tableOf(machine).set(address, { resource, destroyedAt: undefined });
    return address;
  }

  resolve(machine: Machine, handle: number): Resource {
    const entry = this.tableOf(machine).get(handle);
    if (entry?.resource !== undefined) return entry.resource;
    if (handle === 0) return refuse(machine, this.nullStatus, nullArgument, message`The ${this.noun} is null.`);
    if (!entry)
      return refuse(
        machine,
        this.invalidStatus,
        useAfterDestroy,
        message`The value passed as the ${this.noun} is not one: it was never created.`,
      );
    return refuse(
      machine,
      this.invalidStatus,
      useAfterDestroy,
      message`The ${this.noun} is used after it was destroyed.`,
      {
        related: relatedAt(entry.destroyedAt, message`It was destroyed here.`),
      },
    );
  }

  destroy(machine: Machine, handle: number): Resource {
    const resource = this.resolve(machine, handle);
    this.tableOf(machine).set(handle, { resource: undefined, destroyedAt: machine.site });
    return resource;
  }

  /** Null for a resource that has none. */
  handleOf(machine: Machine, resource: Resource): number {
    return [...this.tableOf(machine)].find(([, entry]) => entry.resource === resource)?.[0] ?? 0;
  }

  isLive(machine: Machine, handle: number): boolean {
    return this.tableOf(machine).get(handle)?.resource !== undefined;
  }

  private tableOf(machine: Machine): Map<number, Entry<Resource>> {
    let table = this.tables.get(machine);
    if (!table) this.tables.set(machine, (table = new Map()));
    return table;
  }
}

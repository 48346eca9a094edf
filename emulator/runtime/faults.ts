/** What would crash a real program becomes a finding here, at the user's line. */
import type { Executable } from '../compiler/emit/emit-program';
import { isUserCode } from '../compiler/source';
import { LIMIT, NOT_EMULATED, type Machine } from '../machine/machine';
import { FIRST_ADDRESS } from '../machine/memory';
import { spanOf } from '../machine/sites';
import { message } from '../message';
import { divideByZero, DIVIDES_BY_ZERO } from '../rules/divide-by-zero';
import { POINTER_ACCESS } from './process-events';

export const STRAY_POINTER = { id: 'out-of-bounds', severity: 'error' } as const;

/** Anything below this is taken for a member or an element of a null pointer. */
const NULL_PAGE_BYTES = 1 << 16;

/** Makes a numbered site the current one. -1 keeps the user's latest call into Belay's headers. */
export function moveToSite(machine: Machine, executable: Executable, site: number): void {
  if (site >= 0 && isUserCode(executable.sites[site].span)) machine.fiber.site = executable.sites[site];
}

export function faultSupport(machine: Machine, executable: Executable): Record<string, unknown> {
  const pointerAccesses = machine.events.channel(POINTER_ACCESS);

  function strayPointer(address: number, site: number): never {
    moveToSite(machine, executable, site);
    const hexadecimal = BigInt.asUintN(64, BigInt(address)).toString(16);
    return machine.fail(
      STRAY_POINTER,
      address >= 0 && address < NULL_PAGE_BYTES
        ? message`Goes through a null pointer (address 0x${hexadecimal}).`
        : message`Goes through a pointer to address 0x${hexadecimal}, where there is no memory. Check the index, and that the pointer was set.`,
    );
  }

  return {
    strayPointer,

    announceAccess(address: number, sizeBytes: number, isWrite: boolean, site: number): void {
      const { fiber } = machine;
      if (address >= fiber.stackLimit && address < fiber.stackLimit + fiber.stack.sizeBytes) return;
      if (address < FIRST_ADDRESS || address + sizeBytes > machine.memory.u8.length) strayPointer(address, site);
      if (isWrite) machine.memory.markWritten(address, sizeBytes);
      if (!pointerAccesses.isObserved) return;
      const callSite = fiber.site;
      fiber.site = executable.sites[site];
      pointerAccesses.emit({ address, sizeBytes, isWrite });
      fiber.site = callSite;
    },

    divideByZero(site: number): never {
      moveToSite(machine, executable, site);
      return machine.fail(divideByZero, DIVIDES_BY_ZERO);
    },

    overflowStack(site: number): never {
      moveToSite(machine, executable, site);
      const { stack, label } = machine.fiber;
      return machine.fail(
        LIMIT,
        message`The stack of ${label} is full (${stack.sizeBytes / 1024} KiB). Look for endless recursion or a large local array.`,
      );
    },

    trap(index: number): never {
      const finding = executable.traps[index];
      const span = isUserCode(finding.span) ? finding.span : spanOf(machine.site);
      return machine.failWith({ ...finding, severity: 'error', span });
    },

    callMissing(index: number): never {
      const { qualifiedName, span } = executable.missing[index];
      return machine.fail(
        NOT_EMULATED,
        isUserCode(span)
          ? message`No file of the program defines '${qualifiedName}', and Belay does not emulate it.`
          : message`Belay does not emulate '${qualifiedName}', so the run stops here.`,
      );
    },
  };
}

/** Reports an error that JavaScript raised on the program's behalf. Returns false for any other. */
export function reportEngineError(machine: Machine, error: unknown): boolean {
  if (!(error instanceof RangeError)) return false;
  if (error.message.includes('call stack')) {
    machine.report(
      LIMIT,
      message`Calls are nested deeper than Belay can follow, some thousands of levels. Look for endless recursion.`,
    );
  } else if (error.message.includes('DataView')) {
    machine.report(STRAY_POINTER, message`This call, or code soon after it, goes through a pointer to no memory.`);
  } else return false;
  return true;
}

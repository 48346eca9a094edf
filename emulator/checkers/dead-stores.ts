/** Finds on-chip results that one later instruction overwrites whole, with no read in between. */
import type { CallSite } from '../compiler/model/ir';
import { INSTRUCTION_ISSUED } from '../device/events';
import type { Operand } from '../instructions/instruction';
import type { Machine } from '../machine/machine';
import { RangeMap } from '../machine/range-map';
import { reportDeadStore } from '../rules/dead-store';
import { type Area, areaOf, findInArea, setArea } from './access';

interface Store {
  readonly area: Area;
  readonly apiName: string;
  readonly site: CallSite | undefined;
  isSettled: boolean;
}

class Stores extends RangeMap<Store> {}

const isOpen = ({ isSettled }: Store): boolean => !isSettled;

export function watchDeadStores(machine: Machine): void {
  machine.events.on(INSTRUCTION_ISSUED, ({ core, instruction: { api, operands } }) => {
    const stores = core.state(Stores);
    // Sources come first, since an instruction may work in place.
    for (const operand of operands.toReversed()) {
      const area = localAreaOf(operand);
      if (!area) continue;
      const isResult = operand.access === 'write' && operand === operands[0] && operand.role !== 'scratch';
      for (let old = findInArea(stores, area, isOpen); old; old = findInArea(stores, area, isOpen)) {
        const { area: earlier, apiName, site } = old.value;
        old.value.isSettled = true;
        if (isResult && !area.footprint && area.start <= earlier.start && earlier.end <= area.end) {
          reportDeadStore(machine, apiName, earlier.end - earlier.start, site);
        }
      }
      if (isResult) setArea(stores, area, { area, apiName: api.name, site: core.site, isSettled: false });
    }
  });
}

function localAreaOf({ space, address, footprint, safeBytes }: Operand): Area | undefined {
  return space !== 'GM' && footprint?.extentBytes && safeBytes > 0 ? areaOf(address, footprint, safeBytes) : undefined;
}

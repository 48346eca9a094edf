import type { Chip, ChipFamily } from '../../machine/chips';
import type { Machine } from '../../machine/machine';
import type { NativeTable } from '../../machine/native';

/** Values of `SocVersion`. A3 reports itself as A2, as in CANN 8.1. */
const SOC_VERSIONS: Readonly<Record<ChipFamily, number>> = { '910': 0, A2: 1, A3: 1, '310P': 2, '310B': 3 };
const MEMORY_L2 = 4;
const MEMORY_HBM = 6;

/** What `PlatformAscendC` answers. The chip is known while checking too. */
export const PLATFORM_QUERIES: Readonly<Record<string, (chip: Chip, memory: number) => number>> = {
  __belay_platform_soc_version: (chip) => SOC_VERSIONS[chip.family],
  __belay_platform_architecture: (chip) => chip.npuArchitecture,
  __belay_platform_cube_cores: (chip) => chip.coreCount,
  __belay_platform_vector_cores: vectorCoreCount,
  __belay_platform_extra_vector_cores: (chip) => (chip.hasSplitCores ? 0 : chip.vectorCoreCount),
  __belay_platform_library_workspace_bytes: (chip) => (chip.hasSplitCores ? 16 << 20 : 2 << 20),
  __belay_platform_memory_bytes: (chip, memory) =>
    [chip.l0aBytes, chip.l0bBytes, chip.l0cBytes, chip.l1Bytes, chip.l2Bytes, chip.ubBytes, chip.globalMemoryBytes].at(
      memory,
    ) ?? 0,
  __belay_platform_bytes_per_cycle: ({ bytesPerCycle }, memory) => {
    if (memory === MEMORY_L2) return bytesPerCycle.l2Read;
    return memory === MEMORY_HBM ? bytesPerCycle.ddr : 0;
  },
};

export const platformNatives: NativeTable = Object.fromEntries(
  Object.entries(PLATFORM_QUERIES).map(([name, query]) => [
    name,
    (machine: Machine, memory: number) => query(machine.chip, memory),
  ]),
);

/** The cores that run vector code. */
export function vectorCoreCount(chip: Chip): number {
  return chip.hasSplitCores ? chip.vectorCoreCount : chip.coreCount;
}

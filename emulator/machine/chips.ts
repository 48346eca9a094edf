/** Every chip that Belay emulates. The figures are the vendor's planning figures; none was measured. */

export type ChipFamily = '910' | '310P' | 'A2' | 'A3' | '310B';

export interface Chip extends Architecture {
  readonly socVersion: string;
  readonly family: ChipFamily;
  /** AI Cores. Where cores are split, this is the number of cube cores. */
  readonly coreCount: number;
  /** Two for each AI Core where cores are split, the opt-in extra ones on 310P, and otherwise 0. */
  readonly vectorCoreCount: number;
  readonly megahertz: number;
  readonly l2Bytes: number;
  readonly globalMemoryBytes: number;
}

interface Architecture {
  /** A3 runs the kernels of A2, so most rules about kernels need only this. */
  readonly architecture: Exclude<ChipFamily, 'A3'>;
  readonly aicoreVersion: number;
  readonly npuArchitecture: number;
  /** The `C220` of `__DAV_C220__`. */
  readonly davinciName: string;
  /** Each AI Core is one cube core (AIC) and two vector cores (AIV). */
  readonly hasSplitCores: boolean;
  readonly ubBytes: number;
  readonly l1Bytes: number;
  readonly l0aBytes: number;
  readonly l0bBytes: number;
  readonly l0cBytes: number;
  /** Where the vendor's library keeps its 8 KiB of scratch in UB. */
  readonly ubScratchOffsetBytes: number;
  readonly eventIdCount: number;
  readonly bytesPerCycle: Readonly<Record<DataPath, number>>;
}

export type DataPath = 'ddr' | 'l2Read' | 'l2Write' | 'ubToDdr' | 'ubToL2' | 'l1ToL0a' | 'l1ToL0b';

const KIB = 1024;
const MIB = 1024 * KIB;
const GIB = 1024 * MIB;

const C100: Architecture = {
  architecture: '910',
  aicoreVersion: 100,
  npuArchitecture: 1001,
  davinciName: 'C100',
  hasSplitCores: false,
  ubBytes: 256 * KIB,
  l1Bytes: 1024 * KIB,
  l0aBytes: 64 * KIB,
  l0bBytes: 64 * KIB,
  l0cBytes: 256 * KIB,
  ubScratchOffsetBytes: 248 * KIB,
  eventIdCount: 4,
  bytesPerCycle: { ddr: 32, l2Read: 110, l2Write: 86, ubToDdr: 64, ubToL2: 64, l1ToL0a: 512, l1ToL0b: 256 },
};
const M200: Architecture = {
  ...C100,
  architecture: '310P',
  aicoreVersion: 200,
  npuArchitecture: 2002,
  davinciName: 'M200',
  eventIdCount: 8,
  bytesPerCycle: { ...C100.bytesPerCycle, ddr: 17, l2Read: 114, l2Write: 114, ubToDdr: 17, ubToL2: 114 },
};
const C220: Architecture = {
  ...C100,
  architecture: 'A2',
  aicoreVersion: 220,
  npuArchitecture: 2201,
  davinciName: 'C220',
  hasSplitCores: true,
  ubBytes: 192 * KIB,
  l1Bytes: 512 * KIB,
  l0cBytes: 128 * KIB,
  ubScratchOffsetBytes: 184 * KIB,
  eventIdCount: 8,
};
const M300: Architecture = {
  ...C100,
  architecture: '310B',
  aicoreVersion: 300,
  npuArchitecture: 3002,
  davinciName: 'M300',
  ubBytes: 248 * KIB,
  l0cBytes: 128 * KIB,
  eventIdCount: 8,
  bytesPerCycle: { ...C100.bytesPerCycle, ddr: 17, l2Read: 256, l2Write: 128, ubToDdr: 128, ubToL2: 128 },
};
const M300_SLOW: Architecture = { ...M300, bytesPerCycle: { ...M300.bytesPerCycle, ddr: 8, ubToDdr: 64 } };

type Row = [
  soc: string,
  ChipFamily,
  Architecture,
  cores: number,
  vectorCores: number,
  MHz: number,
  l2MiB: number,
  gmGiB: number,
];

// The vendor's profiles give no GM size for 910, 310P, 310B and 910B2C; those are the sizes of common boards.
const ROWS: readonly Row[] = [
  ['Ascend910B1', 'A2', C220, 24, 48, 1850, 192, 64],
  ['Ascend910B2', 'A2', C220, 24, 48, 1800, 192, 64],
  ['Ascend910B2C', 'A2', C220, 24, 48, 1800, 192, 64],
  ['Ascend910B3', 'A2', C220, 20, 40, 1800, 192, 64],
  ['Ascend910B4', 'A2', C220, 20, 40, 1500, 96, 32],
  ['Ascend910B4-1', 'A2', C220, 20, 40, 1500, 168, 32],
  ['Ascend910_9391', 'A3', C220, 24, 48, 1850, 192, 64],
  ['Ascend910_9392', 'A3', C220, 24, 48, 1850, 192, 64],
  ['Ascend910_9381', 'A3', C220, 24, 48, 1800, 192, 64],
  ['Ascend910_9382', 'A3', C220, 24, 48, 1800, 192, 64],
  ['Ascend910_9372', 'A3', C220, 20, 40, 1800, 192, 64],
  ['Ascend910_9362', 'A3', C220, 20, 40, 1500, 168, 32],
  ['Ascend910A', '910', C100, 32, 0, 1000, 32, 32],
  ['Ascend910B', '910', C100, 30, 0, 900, 32, 32],
  ['Ascend910ProA', '910', C100, 32, 0, 1100, 32, 32],
  ['Ascend910ProB', '910', C100, 30, 0, 1150, 32, 32],
  ['Ascend910PremiumA', '910', C100, 32, 0, 1220, 32, 32],
  ['Ascend310P3', '310P', M200, 8, 7, 1060, 16, 24],
  ['Ascend310P1', '310P', M200, 10, 8, 1060, 16, 24],
  ['Ascend310P5', '310P', M200, 8, 7, 800, 16, 24],
  ['Ascend310P7', '310P', M200, 8, 7, 550, 16, 24],
  ['Ascend310B1', '310B', M300, 1, 0, 1224, 4, 12],
  ['Ascend310B2', '310B', M300, 1, 0, 1224, 4, 12],
  ['Ascend310B3', '310B', M300, 1, 0, 1224, 4, 12],
  ['Ascend310B4', '310B', M300_SLOW, 1, 0, 500, 4, 4],
];

/** The first chip of each family stands for that family. */
export const CHIPS: readonly Chip[] = ROWS.map(
  ([socVersion, family, architecture, coreCount, vectorCoreCount, megahertz, l2MiB, gmGiB]) => ({
    ...architecture,
    socVersion,
    family,
    coreCount,
    vectorCoreCount,
    megahertz,
    l2Bytes: l2MiB * MIB,
    globalMemoryBytes: gmGiB * GIB,
  }),
);

export const DEFAULT_CHIP: Chip = CHIPS[0];

/** The names of operator projects and architecture lists. They win over the first-generation soc `Ascend910B`. */
const FAMILY_NAMES: ReadonlyMap<string, ChipFamily> = new Map([
  ['ascend910', '910'],
  ['dav-1001', '910'],
  ['ascend310p', '310P'],
  ['dav-2002', '310P'],
  ['ascend910b', 'A2'],
  ['dav-2201', 'A2'],
  ['ascend910_93', 'A3'],
  ['ascend310b', '310B'],
  ['dav-3002', '310B'],
]);

/** Finds a soc version or a family name such as `ascend910b`, in any letter case. */
export function findChip(name: string): Chip | undefined {
  const lowerName = name.toLowerCase();
  const family = FAMILY_NAMES.get(lowerName);
  return CHIPS.find((chip) => (family ? chip.family === family : chip.socVersion.toLowerCase() === lowerName));
}

/** The macros by which code tells chips apart. The build for cube cores renames those that end in `VEC__`. */
export function chipMacros(chip: Chip): Map<string, string> {
  const macros = new Map([
    ['__CCE__', '1'],
    ['__CCE_AICORE__', String(chip.aicoreVersion)],
    ['__NPU_ARCH__', String(chip.npuArchitecture)],
    [`__DAV_${chip.davinciName}__`, '1'],
  ]);
  if (chip.hasSplitCores) macros.set(`__DAV_${chip.davinciName}_VEC__`, '1').set('__DAV_VEC__', '1');
  return macros;
}

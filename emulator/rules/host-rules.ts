import { bufferAlias } from './buffer-alias';
import { collectiveMismatch } from './collective-mismatch';
import { commConcurrentUse } from './comm-concurrent-use';
import { commInitMismatch } from './comm-init-mismatch';
import { countUnit } from './count-unit';
import { crossDevice } from './cross-device';
import { deadlock } from './deadlock';
import { dimsRange } from './dims-range';
import { displsOverlap } from './displs-overlap';
import { dtypeMismatch } from './dtype-mismatch';
import { envInvalid } from './env-invalid';
import { groupCallMisuse } from './group-call-misuse';
import { groupMembership } from './group-membership';
import { groupNameLength } from './group-name-length';
import { hcclCallOrder } from './hccl-call-order';
import { hcclCoreGuard } from './hccl-core-guard';
import { hcclCoreRace } from './hccl-core-race';
import { hcclMissingFinalize } from './hccl-missing-finalize';
import { hcclPrepareLimit } from './hccl-prepare-limit';
import { hcclRepeatMismatch } from './hccl-repeat-mismatch';
import { hcclStrideOverlap } from './hccl-stride-overlap';
import { hcclTileCount } from './hccl-tile-count';
import { misalignedAddress } from './misaligned-address';
import { missingSynchronize } from './missing-synchronize';
import { nullArgument } from './null-argument';
import { outputUnwritten } from './output-unwritten';
import { rankRange } from './rank-range';
import { rankTableInvalid } from './rank-table-invalid';
import { recvCountsMismatch } from './recv-counts-mismatch';
import { reservedArgument } from './reserved-argument';
import { sendRecvDependency } from './send-recv-dependency';
import { sendRecvPlacement } from './send-recv-placement';
import { sendRecvUnpaired } from './send-recv-unpaired';
import { shapeMismatch } from './shape-mismatch';
import { tilingInvalid } from './tiling-invalid';
import { tilingRefused } from './tiling-refused';
import { useAfterDestroy } from './use-after-destroy';
import { workspaceSize } from './workspace-size';
import { wrongResult } from './wrong-result';
import type { Rule } from './rule';

/** The rules of the host runtime and of collectives. */
export const HOST_RULES: readonly Rule[] = [
  bufferAlias,
  collectiveMismatch,
  commConcurrentUse,
  commInitMismatch,
  countUnit,
  crossDevice,
  deadlock,
  dimsRange,
  displsOverlap,
  dtypeMismatch,
  envInvalid,
  groupCallMisuse,
  groupMembership,
  groupNameLength,
  hcclCallOrder,
  hcclCoreGuard,
  hcclCoreRace,
  hcclMissingFinalize,
  hcclPrepareLimit,
  hcclRepeatMismatch,
  hcclStrideOverlap,
  hcclTileCount,
  misalignedAddress,
  missingSynchronize,
  nullArgument,
  outputUnwritten,
  rankRange,
  rankTableInvalid,
  recvCountsMismatch,
  reservedArgument,
  sendRecvDependency,
  sendRecvPlacement,
  sendRecvUnpaired,
  shapeMismatch,
  tilingInvalid,
  tilingRefused,
  useAfterDestroy,
  workspaceSize,
  wrongResult,
];

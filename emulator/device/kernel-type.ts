/** Which cores a block of a kernel runs on. Few kernels say so, and the vendor's build infers it from their code. */
import type { Chip } from '../machine/chips';
import type { KernelLaunch } from '../machine/compiled';

export interface BlockShape {
  readonly cubeCount: number;
  readonly vectorCount: number;
}

const VECTOR_ONLY: BlockShape = { cubeCount: 0, vectorCount: 1 };
const CUBE_ONLY: BlockShape = { cubeCount: 1, vectorCount: 0 };
const ONE_TO_ONE: BlockShape = { cubeCount: 1, vectorCount: 1 };
const ONE_TO_TWO: BlockShape = { cubeCount: 1, vectorCount: 2 };

/** In the order of `KernelMetaType`. */
const DECLARED_SHAPES = [VECTOR_ONLY, CUBE_ONLY, VECTOR_ONLY, CUBE_ONLY, ONE_TO_ONE, ONE_TO_TWO];
const SHAPES_BY_MODE = { mix: ONE_TO_TWO, mixOneToOne: ONE_TO_ONE, cube: CUBE_ONLY, vector: VECTOR_ONLY };

const CUBE_NATIVE_PREFIX = '__belay_cube_';

/** Undefined on a chip whose cores do both kinds of work. */
export function blockShapeOf(
  launch: KernelLaunch,
  chip: Chip,
  isVectorNative: (name: string) => boolean,
): BlockShape | undefined {
  if (!chip.hasSplitCores) return undefined;
  const { attributes } = launch.kernel.callable;
  const mix = attributes.get('mix');
  if (mix) return { cubeCount: mix.at(0) ?? 1, vectorCount: mix.at(1) ?? 2 };
  if (attributes.has('vector')) return VECTOR_ONLY;
  if (attributes.has('cube')) return CUBE_ONLY;

  const calls = launch.kernel.nativeCalls();
  const key = BigInt(launch.tilingKey ?? 0);
  const declared =
    calls.get('__belay_kernel_type')?.find(([tilingKey]) => tilingKey === key)?.[1] ??
    calls.get('__belay_default_kernel_type')?.at(0)?.[0];
  const shape = declared === undefined ? undefined : DECLARED_SHAPES.at(Number(declared));
  if (shape) return shape;
  const names = [...calls.keys()];
  if (!names.some((name) => name.startsWith(CUBE_NATIVE_PREFIX))) return VECTOR_ONLY;
  if (launch.mode) return SHAPES_BY_MODE[launch.mode];
  return names.some(isVectorNative) ? ONE_TO_TWO : CUBE_ONLY;
}

import { joinNatives } from '../machine/native';
import { arithmeticNatives } from './arithmetic';
import { bufferNatives } from './buffers';
import { compareNatives } from './compare';
import { controlNatives } from './control';
import { copyNatives } from './copy';
import { crossCoreNatives } from './cross-core';
import { cubeNatives } from './cube/instructions';
import { matmulClientNatives, matmulNatives } from './cube/matmul';
import { fillNatives } from './fill';
import { quantizeNatives } from './quantize';
import { gatherNatives } from './gather';
import { queueNatives } from './queues';
import { reduceNatives } from './reduce';
import { routineNatives } from './routines';
import { scalarAccessNatives } from './scalar-access';
import { tensorNatives } from './tensors';

/** A kernel that can reach one of these and the cube too is a mixed kernel. */
const vectorNatives = joinNatives(
  arithmeticNatives,
  compareNatives,
  fillNatives,
  matmulClientNatives,
  quantizeNatives,
  gatherNatives,
  reduceNatives,
  routineNatives,
);

export const deviceNatives = joinNatives(
  controlNatives,
  vectorNatives,
  bufferNatives,
  copyNatives,
  crossCoreNatives,
  cubeNatives,
  matmulNatives,
  queueNatives,
  scalarAccessNatives,
  tensorNatives,
);

export function isVectorNative(name: string): boolean {
  return Object.hasOwn(vectorNatives, name);
}

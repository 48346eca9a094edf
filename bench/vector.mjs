// Vector kernels against plain C++, from launch to synchronise.
import { compileNative, formatMedian, ratio, sample, timeBelay, timeWork } from './measure.mjs';

export const VECTOR_PROGRAM = 'bench/vector/kernels.asc';
export const WORKLOADS = [
  ['half', 'Add of 16M half'],
  ['float', 'Add of 16M float'],
  ['softmax', 'Softmax of 16M half'],
  ['rms', 'RMS norm of 16M half'],
];

export async function vectorKernels(scratchFolder) {
  const executable = compileNative(scratchFolder, 'bench/vector/native.cpp', ['-O2']);
  const rows = [];
  for (const [name, title] of WORKLOADS) {
    const [checked, unchecked, native] = await sample([
      () => timeBelay(VECTOR_PROGRAM, '--', name),
      () => timeBelay(VECTOR_PROGRAM, '--no-kernel-checks', '--', name),
      () => timeWork(executable, [name]),
    ]);
    const ratios = `${ratio(native, checked)} the throughput of g++ -O2, ${ratio(checked, unchecked)} the time without checks`;
    rows.push([title, `${formatMedian(checked)}: ${ratios}`]);
  }
  return rows;
}

// Matmul against a packed AVX2 loop on one thread, from launch to synchronise.
import { compileNative, formatMedian, median, ratio, sample, timeBelay, timeWork } from './measure.mjs';

const PROGRAM = 'bench/matmul/kernel.asc';
const MULTIPLY_ADDS = 1024 ** 3;

export async function matmul(scratchFolder) {
  if (process.arch !== 'x64') return [['Matmul', 'not measured: the baseline needs AVX2']];
  const executable = compileNative(scratchFolder, 'bench/matmul/native.cpp', ['-O3', '-mavx2', '-mf16c']);
  const [checked, unchecked, alone, native] = await sample([
    () => timeBelay(PROGRAM),
    () => timeBelay(PROGRAM, '--no-kernel-checks'),
    () => timeBelay(PROGRAM, '--threads', '1'),
    () => timeWork(executable, []),
  ]);
  const ratios = `${ratio(native, checked)} the throughput of AVX2, ${ratio(checked, unchecked)} the time without checks`;
  return [
    ['1024^3 half Matmul', `${formatMedian(checked)}: ${ratios}`],
    ['The same with --threads 1', `${formatMedian(alone)}: ${ratio(native, alone)} the throughput of AVX2`],
    ['The AVX2 loop', `${(MULTIPLY_ADDS / median(native) / 1e6).toFixed(1)} G multiply-adds a second`],
  ];
}

// Ten times the elements, launches, source lines and bytes sent: how time and memory follow.
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { ALLREDUCE_PROGRAM } from './collective.mjs';
import { measureBelay, ratio, sample } from './measure.mjs';
import { VECTOR_PROGRAM } from './vector.mjs';

const ROUNDS = 3;
const MEBI = 1 << 20;
const LINES_PER_FUNCTION = 10;

/** A program whose `main` calls every function, so that all of them are compiled. */
function writeLongSource(folder, lineCount) {
  const indexes = Array.from({ length: lineCount / LINES_PER_FUNCTION }, (_, index) => index);
  const functions = indexes.map(
    (index) => `int step${index}(int total)
{
    int parts[4] = {${index}, 1, 2, 3};
    for (int i = 0; i < 4; i++) {
        if (parts[i] % 2 == 0) total += parts[i];
        else total += 1;
    }
    return total - (${index} % 2 == 0 ? ${index} + 3 : 4);
}`,
  );
  const calls = indexes.map((index) => `    total = step${index}(total);`);
  const verdict = `    std::puts(total == ${indexes.length} ? "PASS" : "FAIL");`;
  const file = path.join(folder, `lines-${lineCount}.cpp`);
  writeFileSync(
    file,
    ['#include <cstdio>', ...functions, 'int main() { int total = 0;', ...calls, verdict, '}'].join('\n'),
  );
  return file;
}

export async function scaling(scratchFolder) {
  const workloads = [
    {
      title: '8M to 80M half elements',
      size: 8 * MEBI,
      words: (count) => [VECTOR_PROGRAM, '--', 'half', String(count)],
      bufferBytes: (count) => 3 * 2 * count,
    },
    { title: '2,000 to 20,000 launches', size: 2000, words: (count) => ['bench/launches.asc', '--', String(count)] },
    { title: '3,000 to 30,000 source lines', size: 3000, words: (count) => [writeLongSource(scratchFolder, count)] },
    {
      title: '8 to 80 MiB sent by each rank',
      size: 8,
      words: (mebibytes) => [ALLREDUCE_PROGRAM, '--', String(mebibytes)],
      bufferBytes: (mebibytes) => 8 * 2 * mebibytes * MEBI,
    },
  ];
  const rows = [];
  for (const { title, size, words, bufferBytes = () => 0 } of workloads) {
    const sides = [size, 10 * size].map((count) => () => measureBelay(...words(count)));
    const [small, large] = await sample(sides, ROUNDS);
    // A program that marks no work is timed as a whole.
    const timesOf = (runs) => runs.map((run) => run.workMilliseconds || run.wholeMilliseconds);
    const peak = Math.max(...large.map((run) => run.peakMegabytes));
    const allowed = Math.round((1.5 * bufferBytes(10 * size)) / 1e6 + 200);
    rows.push([title, `${ratio(timesOf(large), timesOf(small))} the time; ${peak} MB, against a target of ${allowed}`]);
  }
  return rows;
}

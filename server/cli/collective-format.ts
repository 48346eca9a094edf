import type { Transfer } from '../../emulator/collectives/schedule';
import type { Trial, TrialResult } from '../../emulator/collectives/trial';

export interface Cell {
  readonly trial: Trial;
  readonly result: TrialResult;
}

export function toJsonResult({ trial, result: { schedule, ...figures } }: Cell, showsSteps: boolean): object {
  return {
    operation: trial.operation,
    algorithm: schedule.algorithm,
    ranks: schedule.rankCount,
    servers: trial.cluster.servers.length,
    count: trial.countElements,
    dtype: trial.type.name,
    steps: schedule.steps.length,
    ...figures,
    timeIsEstimate: true,
    schedule: showsSteps
      ? schedule.steps.map((step) => ({ phase: step.phase, transfers: step.transfers() }))
      : undefined,
  };
}

/** A row is one size, and its cells are the algorithms. */
export function formatResults(rows: readonly (readonly Cell[])[], showsSteps: boolean): string {
  const cells = rows.flat();
  const { operation, type, cluster, verifier, topology, cost } = cells[0].trial;
  const count = (items: readonly unknown[], noun: string): string =>
    `${items.length} ${noun}${items.length === 1 ? '' : 's'}`;
  const isComparison = rows.length > 1 && rows[0].length > 1;
  const wrong = cells.filter(({ result }) => !result.verified);
  const verdict = !verifier
    ? ['No data was moved.']
    : wrong.length === 0
      ? ['Verified: the data was moved, and equals the direct result.']
      : wrong.map(({ result }) => `WRONG RESULT: ${result.schedule.algorithm} on ${result.sizeBytes} bytes.`);
  return [
    `${operation} of ${type.name} on ${count(cluster.servers.flat(), 'rank')} in ${count(cluster.servers, 'server')} of ${cluster.chip.socVersion}`,
    '',
    ...alignColumns(isComparison ? comparisonTable(rows) : detailTable(cells)),
    ...(showsSteps ? cells.flatMap(listSteps) : []),
    '',
    ...verdict,
    `Times are estimates in microseconds (${cost?.model ?? 'hockney'} model, ${topology?.name ?? 'clos'} network), not measurements.`,
    '',
  ].join('\n');
}

function detailTable(cells: readonly Cell[]): string[][] {
  return [
    ['bytes', 'algorithm', 'steps', 'most sent by a rank', 'time', 'algbw GB/s', 'busbw GB/s'],
    ...cells.map(({ trial, result }) => [
      String(result.sizeBytes),
      `${trial.algorithm === 'auto' ? 'auto: ' : ''}${result.schedule.algorithm}`,
      String(result.schedule.steps.length),
      String(result.maxBytesSentPerRank),
      result.timeMicroseconds.toFixed(1),
      result.algorithmBandwidthGBps.toFixed(2),
      result.busBandwidthGBps.toFixed(2),
    ]),
  ];
}

function comparisonTable(rows: readonly (readonly Cell[])[]): string[][] {
  return [
    ['bytes', ...rows[0].map(({ trial }) => trial.algorithm), 'fastest'],
    ...rows.map((row) => {
      const results = row.map(({ result }) => result);
      const fastest = results.reduce((best, other) => (other.timeMicroseconds < best.timeMicroseconds ? other : best));
      return [
        String(fastest.sizeBytes),
        ...results.map((each) => each.timeMicroseconds.toFixed(1)),
        fastest.schedule.algorithm,
      ];
    }),
  ];
}

function alignColumns(table: readonly (readonly string[])[]): string[] {
  const widths = table[0].map((_, column) => Math.max(...table.map((row) => row[column].length)));
  return table.map((row) => row.map((text, column) => text.padStart(widths[column])).join('  '));
}

function listSteps({ result: { schedule, sizeBytes } }: Cell): string[] {
  return [
    '',
    `${schedule.algorithm}, ${sizeBytes} bytes`,
    ...schedule.steps.flatMap((step, index) => [
      `step ${index + 1}: ${step.phase}`,
      ...step.transfers().map(formatTransfer),
    ]),
  ];
}

function formatTransfer({ from, to, fromOffsetElements, toOffsetElements, countElements, reduces }: Transfer): string {
  const range = (start: number): string => `[${start}, ${start + countElements})`;
  return `  rank ${from} ${range(fromOffsetElements)} ${reduces ? 'reduced into' : 'copied to'} rank ${to} ${range(toOffsetElements)}`;
}

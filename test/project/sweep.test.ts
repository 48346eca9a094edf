import { expect, test } from 'vitest';
import type { SweepRequest } from '../../server/sweep/run-case';
import { sweepOperator, type SweepOptions } from '../../server/sweep/sweep';
import { writeFolder } from './folder';
import { operatorFiles, type OperatorParts } from './operator-files';

async function sweep(
  parts: OperatorParts,
  request: Partial<SweepRequest> = {},
  options?: SweepOptions,
): Promise<string[]> {
  const { failures } = await sweepOperator(
    { paths: [writeFolder(operatorFiles(parts))], mostElements: 300, ...request },
    options,
  );
  return failures.map(({ finding, inputs }) => `${finding.rule} ${inputs.join(' ')}`);
}

test('a correct operator passes for each type', async () => {
  const lines: string[] = [];
  expect(await sweep({}, {}, { onSummary: (line) => lines.push(line) })).toEqual([]);
  expect(lines).toEqual([
    expect.stringMatching(/^x=float\[n\]: [1-9]\d+ passed, 0 failed/),
    expect.stringMatching(/^x=int32\[n\]: [1-9]\d+ passed/),
  ]);
});

test('a failure shrinks to the first length that shows it', async () => {
  expect(await sweep({ tiling: 'data.set_length(std::min<int64_t>(length, 100));' })).toEqual([
    'output-unwritten x=float[101]',
  ]);
});

test('shapes that the tiling function refuses are skipped', async () => {
  const tiling =
    'if (context->GetInputShape(0)->GetStorageShape().GetDimNum() != 2 || length % 2) return 1; data.set_length(length / 2 * 2);';
  expect(await sweep({ tiling })).toEqual([]);
});

test('an operator that assumes two dimensions is given two', async () => {
  const tiling = `const int64_t rows = context->GetInputShape(0)->GetStorageShape().GetDimNum() - 1;
    data.set_length(length / rows * rows);`;
  const lines: string[] = [];
  expect(await sweep({ tiling }, {}, { onSummary: (line) => lines.push(line) })).toEqual([]);
  expect(lines[0]).toMatch(/^x=float\[m,n\]: [1-9]\d* passed, 0 failed/);
});

test('a fault of short inputs is not taken for a need of more dimensions', async () => {
  expect(await sweep({ tiling: 'data.set_length(length + 0 * (1 / (length / 64 + !length)));' })).toEqual([
    'divide-by-zero x=float[1]',
  ]);
});

test('letters in the given shapes are swept', async () => {
  expect(await sweep({ tiling: 'data.set_length(length / 2 * 2);' }, { inputs: ['x=int32[3,k]'] })).toEqual([
    'output-unwritten x=int32[3,1]',
  ]);
});

test('a case that runs out of time keeps what it had found', async () => {
  const tiling = `data.set_length(length);
    if (length > 100) {
      int* freed = new int(1);
      delete freed;
      std::memset(freed, 0, sizeof(int));
      for (unsigned turn = 0; turn != 1; turn += 2) {}
    }`;
  expect(await sweep({ tiling }, { inputs: ['x=float[n]'], caseSeconds: 4 })).toEqual([
    expect.stringMatching(/^use-after-free x=float\[\d{3}\]$/),
    expect.stringMatching(/^limit x=float\[\d{3}\]$/),
  ]);
});

test('a sweep that launches nothing fails', async () => {
  expect(await sweep({ tiling: 'return 1;' })).toEqual(['tiling-refused x=float[16]']);
});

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

test('letters in the given shapes are swept', async () => {
  expect(await sweep({ tiling: 'data.set_length(length / 2 * 2);' }, { inputs: ['x=int32[3,k]'] })).toEqual([
    'output-unwritten x=int32[3,1]',
  ]);
});

test('a sweep that launches nothing fails', async () => {
  expect(await sweep({ tiling: 'return 1;' })).toEqual(['tiling-refused x=float[16]']);
});

import { expect, test } from 'vitest';
import { sweepOperator, type SweepRequest } from '../../server/sweep/sweep';
import { writeFolder } from './folder';
import { operatorFiles, type OperatorParts } from './operator-files';

function sweep(parts: OperatorParts, request: Partial<SweepRequest> = {}): string[] {
  const { failures } = sweepOperator({ paths: [writeFolder(operatorFiles(parts))], mostElements: 300, ...request });
  return failures.map(({ finding, inputs }) => `${finding.rule} ${inputs.join(' ')}`);
}

test('a correct operator passes for each type', () => {
  const lines: string[] = [];
  expect(sweep({}, { onProgress: (line) => lines.push(line) })).toEqual([]);
  expect(lines).toEqual([
    expect.stringMatching(/^x=float\[n\]: [1-9]\d+ passed, 0 failed/),
    expect.stringMatching(/^x=int32\[n\]: [1-9]\d+ passed/),
  ]);
});

test('a failure shrinks to the first length that shows it', () => {
  expect(sweep({ tiling: 'data.set_length(std::min<int64_t>(length, 100));' })).toEqual([
    'output-unwritten x=float[101]',
  ]);
});

test('shapes that the tiling function refuses are skipped', () => {
  const tiling =
    'if (context->GetInputShape(0)->GetStorageShape().GetDimNum() != 2 || length % 2) return 1; data.set_length(length / 2 * 2);';
  expect(sweep({ tiling })).toEqual([]);
});

test('letters in the given shapes are swept', () => {
  expect(sweep({ tiling: 'data.set_length(length / 2 * 2);' }, { inputs: ['x=int32[3,k]'] })).toEqual([
    'output-unwritten x=int32[3,1]',
  ]);
});

test('a sweep that launches nothing fails', () => {
  expect(sweep({ tiling: 'return 1;' })).toEqual(['tiling-refused x=float[16]']);
});

import { describe, expect, it } from 'vitest';
import { runSource } from '../support/program';
import { expectTwins, linesOf, onDevice, type Clock } from './programs';

const HEAD = `${['add', 'sub', 'mul', 'div', 'cast', 'matmul', 'reduce_sum'].map((name) => `#include "aclnnop/aclnn_${name}.h"`).join('\n')}
using Dims = std::initializer_list<int64_t>;
aclTensor* Tensor(void* data, Dims shape, aclDataType type = ACL_FLOAT, const int64_t* strides = nullptr, int64_t offset = 0) {
  return aclCreateTensor(shape.begin(), shape.size(), type, strides, offset, ACL_FORMAT_ND, shape.begin(), shape.size(), data);
}
aclIntArray* Axes(Dims axes) { return aclCreateIntArray(axes.begin(), axes.size()); }
aclScalar* Scalar(float value) { return aclCreateScalar(&value, ACL_FLOAT); }
uint64_t size; aclOpExecutor* executor;
#define RUN(op, ...) if (op##GetWorkspaceSize(__VA_ARGS__, &size, &executor) == 0) op(size ? Zeros(size) : nullptr, size, executor, stream)
#define WAIT aclrtSynchronizeStream(stream)`;
const COUNTING = 'Upload<float>({0, 1, 2, 3, 4, 5})';

describe('built-in operators give what NumPy gives', () => {
  it.each([
    [
      'sum over the first axis',
      `aclnnReduceSum, Tensor(x, {3, 2}), Axes({0}), false, ACL_FLOAT, Tensor(b, {2})`,
      '6 9',
    ],
    [
      'sum keeping a negative axis',
      `aclnnReduceSum, Tensor(x, {3, 2}), Axes({-1}), true, ACL_FLOAT, Tensor(b, {3, 1})`,
      '1 5 9',
    ],
    ['sum of all', `aclnnReduceSum, Tensor(x, {3, 2}), Axes({}), false, ACL_FLOAT, Tensor(b, {})`, '15'],
    [
      'sum of a transposed view',
      `aclnnReduceSum, Tensor(x, {2, 2}, ACL_FLOAT, swapped, 1), Axes({1}), false, ACL_FLOAT, Tensor(b, {2})`,
      '5 7',
    ],
    [
      'add with broadcasting',
      `aclnnAdd, Tensor(x, {2, 3}), Tensor(x, {3}), Scalar(10), Tensor(b, {2, 3})`,
      '0 11 22 3 14 25',
    ],
    ['subtract a scalar', `aclnnSubs, Tensor(x, {3}), Scalar(2), Scalar(3), Tensor(b, {3})`, '-6 -5 -4'],
    ['multiply a column by a row', `aclnnMul, Tensor(x, {3, 1}), Tensor(x, {2}), Tensor(b, {3, 2})`, '0 0 0 1 0 2'],
    ['divide by a scalar', `aclnnDivs, Tensor(x, {3}), Scalar(4), Tensor(b, {3})`, '0 0.25 0.5'],
    ['add in place', `aclnnInplaceAdds, Tensor(b, {2}), Scalar(2), Scalar(4)`, '8 8'],
    ['cast', `aclnnCast, Tensor(Upload<int8_t>({-3, 7}), {2}, ACL_INT8), ACL_FLOAT, Tensor(b, {2})`, '-3 7'],
    ['matmul', `aclnnMatmul, Tensor(x, {2, 3}), Tensor(x, {3, 2}), Tensor(b, {2, 2}), 0`, '10 13 28 40'],
  ])('%s', (_, call, expected) => {
    const body = `void* x = ${COUNTING}; const int64_t swapped[] = {1, 3}; RUN(${call}); WAIT; Show<float>(b, ${expected.split(' ').length});`;
    expect(linesOf(onDevice(body, HEAD))).toEqual([expected]);
  });

  it('aclnnReduceSum takes twelve types, and casts before it adds', () => {
    const plain = {
      FLOAT: 'float',
      FLOAT16: '_Float16',
      BF16: '__bf16',
      DOUBLE: 'double',
      INT8: 'int8_t',
      INT16: 'int16_t',
      INT32: 'int32_t',
      INT64: 'int64_t',
      UINT8: 'uint8_t',
      BOOL: 'bool',
    };
    const sum = (type: string, data: string, from = type): string =>
      `RUN(aclnnReduceSum, Tensor(${data}, {2}, ACL_${from}), Axes({0}), false, ACL_${type}, Tensor(b, {}, ACL_${type})); WAIT;`;
    const body = [
      ...Object.entries(plain).map(
        ([type, name]) => `${sum(type, `Upload<${name}>({${name}(2), ${name}(3)})`)} Show<${name}>(b, 1);`,
      ),
      `${sum('COMPLEX64', 'Upload<float>({1, 2, 3, 5})')} Show<float>(b, 2);`,
      `${sum('COMPLEX128', 'Upload<double>({1, 2, 3, 5})')} Show<double>(b, 2);`,
      `${sum('INT32', 'Upload<float>({1.75f, 1.75f})', 'FLOAT')} Show<int>(b, 1);`,
    ];
    const { stdout, findings } = runSource(onDevice(body.join('\n'), HEAD));
    expect([stdout, findings]).toEqual([`${'5\n'.repeat(9)}1\n4 7\n4 7\n2\n`, []]);
  });
});

describe('mistakes with aclnn', () => {
  const plan = (self: string, axes: string, type: string, out: string): string =>
    `aclnnReduceSumGetWorkspaceSize(${self}, Axes({${axes}}), false, ${type}, ${out}, &size, &executor);`;
  const matrix = 'Tensor(a, {4, 2})';
  const good = plan(matrix, '0', 'ACL_FLOAT', 'Tensor(b, {2})');

  it.each<[string, Clock, string]>([
    [
      'an axis below the first',
      'both',
      `${plan(matrix, '«-3¦-2»', 'ACL_FLOAT', 'Tensor(b, {2})')} // expect: dims-range`,
    ],
    ['an axis twice', 'both', `${plan(matrix, '1, «-1¦0»', 'ACL_FLOAT', 'Tensor(b, {})')} // expect: dims-range`],
    ['the wrong shape', 'both', `${plan(matrix, '0', 'ACL_FLOAT', 'Tensor(b, {«4¦2»})')} // expect: shape-mismatch`],
    [
      'the wrong type',
      'both',
      `${plan(matrix, '0', '«ACL_INT32¦ACL_FLOAT»', 'Tensor(b, {2})')} // expect: dtype-mismatch`,
    ],
    [
      'no tensor',
      'both',
      `${plan(`«nullptr¦${matrix}»`, '0', 'ACL_FLOAT', 'Tensor(b, {2})')} // expect: null-argument`,
    ],
    [
      'no first phase',
      'both',
      `${good} aclnnReduceSum(Zeros(size), size, «nullptr¦executor», stream); // expect: workspace-size`,
    ],
    [
      'a short workspace',
      'run',
      `${good} aclnnReduceSum(Zeros(size«- 1¦»), size, executor, stream); // expect: workspace-size`,
    ],
    [
      'a second run',
      'run',
      `${good} «¦aclSetAclOpExecutorRepeatable(executor);» void* w = Zeros(size);
      for (int i = 0; i < 2; i++) aclnnReduceSum(w, size, executor, stream); // expect: use-after-destroy`,
    ],
    [
      'no wait',
      'run',
      `${good} aclnnReduceSum(Zeros(size), size, executor, stream); «¦WAIT;»
      aclrtMemcpy(host, 8, b, 8, D2H); // expect: missing-synchronize`,
    ],
  ])('%s', (_, clock, body) => expectTwins(onDevice(body, HEAD), clock));

  it("returns the manual's codes", () => {
    const calls = [plan('nullptr', '0', 'ACL_FLOAT', matrix), plan(matrix, '2', 'ACL_FLOAT', matrix)];
    const body = calls.map((call) => `printf("%d ", ${call.slice(0, -1)});`).join('\n');
    expect(runSource(onDevice(body, HEAD)).stdout).toBe('161001 161002 ');
  });
});

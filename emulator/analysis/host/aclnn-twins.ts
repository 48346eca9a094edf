import { refuse, requirePointers } from '../../host/acl/api';
import { BUILT_IN_PLANNERS } from '../../host/aclnn/built-in';
import { checkReduceSum } from '../../host/aclnn/reduce-sum';
import type { TensorShape } from '../../host/aclnn/tensors';
import { missingExecutor, workspaceSize } from '../../rules/workspace-size';
import type { StaticTwins } from '../twin';
import { forAll, type HostCall, hostTwins } from './host-call';
import { checkStream, queueUse } from './queued-work';

const OPERATORS = Object.keys(BUILT_IN_PLANNERS);

export const aclnnTwins: StaticTwins = hostTwins({
  aclCreateTensor: (call, dimensions, dimensionCount, typeCode, _strides, offsetElements, ...rest) =>
    call.create({
      kind: 'tensor',
      typeCode,
      shape: call.readArray(dimensions, dimensionCount),
      data: offsetElements === 0 ? rest[3] : NaN,
    }),
  aclCreateIntArray: (call, address, count) =>
    call.create({ kind: 'integers', values: call.readArray(address, count) }),
  aclDestroyIntArray: (call, handle) => call.destroy('integers', handle),

  ...forAll(
    OPERATORS.map((name) => `${name}GetWorkspaceSize`),
    plan,
  ),
  aclnnReduceSumGetWorkspaceSize(call, self, dims, keepDims, typeCode, out): void {
    plan(call);
    requirePointers(call, 0, { self, dims, out });
    checkReduceSum(call, {
      self: shapeOf(call, self),
      dims: call.use('integers', dims)?.values,
      keepDims,
      typeCode,
      out: shapeOf(call, out),
    });
  },
  ...forAll(OPERATORS, (call, _workspace, _workspaceBytes, executor, stream) => {
    if (executor === 0) refuse(call, 0, workspaceSize, missingExecutor(call.name));
    checkStream(call, stream);
    queueUse(call, stream, 'writes', call.peek('executor', executor)?.output ?? NaN);
  }),
});

function plan(call: HostCall): void {
  const [out, sizeOutput, executorOutput] = call.values.slice(-3);
  const output = call.peek('tensor', call.name.includes('Inplace') ? call.values[0] : out)?.data ?? NaN;
  call.forget(sizeOutput, 8);
  call.write(executorOutput, 'pointer', call.create({ kind: 'executor', output }));
}

function shapeOf(call: HostCall, handle: number): TensorShape | undefined {
  const { typeCode = NaN, shape } = call.peek('tensor', handle) ?? {};
  return shape && { typeCode, shape };
}

import { checkVariable } from '../../collectives/environment';
import { refuse } from '../../host/acl/api';
import { checkCountFits } from '../../host/acl/buffers';
import { checkCountIsBytes, checkReduceAsync } from '../../host/acl/reduce-async';
import { checkSameDevice, crossDevice } from '../../rules/cross-device';
import { envInvalid } from '../../rules/env-invalid';
import { KERNEL_LAUNCH, type StaticTwins } from '../twin';
import { CURRENT_DEVICE, forAll, HostCall, hostTwins, known } from './host-call';
import {
  bytesLeft,
  checkDeviceBuffer,
  checkExtent,
  checkHostAccess,
  checkStream,
  entangleStreams,
  finishStream,
  queueUse,
} from './queued-work';

export const runtimeTwins: StaticTwins = {
  ...hostTwins({
    ...forAll(['aclInit', 'aclFinalize'], () => 0),
    ...forAll(['aclrtGetDeviceCount', 'aclrtGetRunMode', 'aclrtGetDevice'], (call, output) => call.forget(output, 4)),
    aclrtSetDevice: (call, device) => call.twin.set(CURRENT_DEVICE, known(device)),
    aclrtCreateContext(call, output, device): void {
      call.forget(output, 8);
      call.twin.set(CURRENT_DEVICE, known(device));
    },
    aclrtSetCurrentContext: (call) => call.twin.set(CURRENT_DEVICE, undefined),
    ...forAll(['aclrtResetDevice', 'aclrtResetDeviceForce', 'aclrtDestroyContext'], (call) => {
      finishStream(call);
      call.twin.set(CURRENT_DEVICE, undefined);
    }),

    ...forAll(['aclrtMalloc', 'aclrtMallocAlign32', 'aclrtMallocCached', 'aclrtMallocHost'], allocate),
    ...forAll(['aclrtFree', 'aclrtFreeHost'], (call, address) => {
      checkHostAccess(call, 'frees', address, bytesLeft(call, address));
      call.destroy('buffer', address);
    }),
    aclrtMemcpy(call, target, targetBytes, source, sizeBytes): void {
      checkCopy(call, target, targetBytes, source, sizeBytes);
      checkHostAccess(call, 'reads', source, sizeBytes);
      checkHostAccess(call, 'writes', target, sizeBytes);
    },
    aclrtMemcpyAsync(call, target, targetBytes, source, sizeBytes, _kind, stream): void {
      // With ordinary host memory the call waits for its stream.
      const mayWait = !call.peek('buffer', target) || !call.peek('buffer', source);
      if (mayWait) finishStream(call, stream);
      checkCopy(call, target, targetBytes, source, sizeBytes);
      checkStream(call, stream);
      if (mayWait) return;
      queueUse(call, stream, 'reads', source, sizeBytes);
      queueUse(call, stream, 'writes', target, sizeBytes);
    },
    aclrtMemset(call, target, targetBytes, _value, sizeBytes): void {
      checkTarget(call, 'devPtr', target, targetBytes, sizeBytes);
      checkHostAccess(call, 'writes', target, sizeBytes);
    },
    aclrtMemsetAsync(call, target, targetBytes, _value, sizeBytes, stream): void {
      checkTarget(call, 'devPtr', target, targetBytes, sizeBytes);
      checkStream(call, stream);
      queueUse(call, stream, 'writes', target, sizeBytes);
    },
    aclrtReduceAsync(call, target, source, sizeBytes, _kind, _type, stream): void {
      const type = checkReduceAsync(call, call.values);
      const device = checkStream(call, stream);
      checkDeviceBuffer(call, { name: 'dst', address: target, sizeBytes }, device);
      checkDeviceBuffer(call, { name: 'src', address: source, sizeBytes }, device);
      if (type) checkCountIsBytes(call, type, sizeBytes, [bytesLeft(call, target), bytesLeft(call, source)]);
      queueUse(call, stream, 'reads', source, sizeBytes);
      queueUse(call, stream, 'writes', target, sizeBytes);
    },

    ...forAll(['aclrtCreateStream', 'aclrtCreateStreamWithConfig'], (call, output) =>
      call.write(output, 'pointer', call.create({ kind: 'stream', device: call.device })),
    ),
    ...forAll(['aclrtDestroyStream', 'aclrtDestroyStreamForce'], (call, stream) => {
      finishStream(call, stream);
      call.destroy('stream', stream);
    }),
    ...forAll(['aclrtSynchronizeStream', 'aclrtSynchronizeStreamWithTimeout'], (call, stream) => {
      finishStream(call, stream);
      call.use('stream', stream);
    }),
    ...forAll(['aclrtCreateEvent', 'aclrtCreateEventWithFlag', 'aclrtCreateEventExWithFlag'], (call, output) =>
      call.write(output, 'pointer', call.create({ kind: 'event', device: call.device })),
    ),
    aclrtDestroyEvent: (call, event) => call.destroy('event', event),
    aclrtRecordEvent: checkEvent,
    aclrtStreamWaitEvent(call, stream, event): void {
      entangleStreams(call);
      checkEvent(call, event, stream);
    },
    ...forAll(
      [
        'aclrtSynchronizeDevice',
        'aclrtSynchronizeDeviceWithTimeout',
        'aclrtSynchronizeEvent',
        'aclrtSynchronizeEventWithTimeout',
        '__belay_finish_cpu_launch',
      ],
      (call) => finishStream(call),
    ),

    setenv(call, name, value): void {
      const problem = checkVariable(call.readString(name) ?? '', call.readString(value) ?? '');
      if (problem) call.report(envInvalid, problem);
    },
  }),

  /** Which of its buffers a kernel writes is not known here, but the host has no reason to touch any until it ends. */
  [KERNEL_LAUNCH](twin): undefined {
    const call = new HostCall(twin.textOf(twin.site.span).split(/[<(]/)[0].trim(), twin);
    for (const address of call.values) queueUse(call, NaN, 'writes', address);
  },
};

function allocate(call: HostCall, output: number, sizeBytes: number): void {
  const isPinned = call.name === 'aclrtMallocHost';
  const isFollowed = !(sizeBytes >= 2 ** 31);
  call.write(
    output,
    'pointer',
    isFollowed ? call.create({ kind: 'buffer', device: call.device, sizeBytes, isPinned }) : NaN,
  );
}

function checkTarget(call: HostCall, name: string, address: number, maxBytes: number, sizeBytes: number): void {
  call.forget(address);
  checkCountFits(call, name, maxBytes, sizeBytes);
  checkExtent(call, { name, address, sizeBytes });
}

function checkCopy(call: HostCall, target: number, targetBytes: number, source: number, sizeBytes: number): void {
  checkTarget(call, 'dst', target, targetBytes, sizeBytes);
  checkExtent(call, { name: 'src', address: source, sizeBytes });
}

function checkEvent(call: HostCall, event: number, stream: number): void {
  const problem = checkSameDevice('event', call.use('event', event)?.device ?? NaN, checkStream(call, stream));
  if (problem) refuse(call, 0, crossDevice, problem);
}

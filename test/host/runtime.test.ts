import { describe, expect, it } from 'vitest';
import { runSource } from '../support/program';
import { expectMarked, expectTwins, linesOf, onDevice, type Clock } from './programs';

const SUM = 'ACL_RT_MEMCPY_SDMA_AUTOMATIC_SUM';
const FILL = 'aclrtMemsetAsync(a, 32, 1, 32, stream);';
const OTHER = 'aclrtStream other; aclrtCreateStream(&other);';
const KERNEL = `#include "kernel_operator.h"
__global__ __aicore__ void set(__gm__ int* x, int value) { x[0] = value; }`;

describe('mistakes with the runtime', () => {
  it.each<[string, Clock, string]>([
    [
      'reading before the wait',
      'both',
      `${FILL} «¦aclrtSynchronizeStream(stream);»
      aclrtMemcpy(host, 32, a, 32, D2H); // expect: missing-synchronize`,
    ],
    [
      'waiting for another stream',
      'both',
      `${FILL} aclrtSynchronizeStream(«nullptr¦stream»);
      aclrtFree(a); // expect: missing-synchronize`,
    ],
    [
      'one byte in common',
      'both',
      `aclrtMemsetAsync(a, 32, 1, «17¦16», stream);
      aclrtMemcpy(host, 16, (char*)a + 16, 16, D2H); // expect: missing-synchronize`,
    ],
    [
      'two streams with no event',
      'run',
      `${OTHER} aclrtEvent done; aclrtCreateEvent(&done); ${FILL}
      aclrtRecordEvent(done, stream); «¦aclrtStreamWaitEvent(other, done);»
      aclrtMemcpyAsync(b, 32, a, 32, D2D, other); // expect: missing-synchronize
      aclrtSynchronizeStream(other); «¦aclrtMemcpy(host, 32, a, 32, D2H);»`,
    ],
    ['a count above destMax', 'both', `aclrtMemcpy(host, «31¦32», a, 32, D2H); // expect: out-of-bounds`],
    ['a count above the allocation', 'both', `aclrtMemcpy(host, 64, a, «33¦32», D2H); // expect: out-of-bounds`],
    [
      'freed memory',
      'both',
      `aclrtFree(«a¦b»);
      aclrtMemset(a, 32, 0, 32); // expect: use-after-destroy`,
    ],
    [
      'a destroyed stream',
      'both',
      `«aclrtDestroyStream(stream);¦»
      ${FILL} // expect: use-after-destroy`,
    ],
    [
      "another device's stream",
      'both',
      `aclrtSetDevice(«1¦0»);
      ${FILL} // expect: cross-device`,
    ],
    [
      'host memory as a buffer',
      'both',
      `«aclrtMallocHost(&b, 32);¦»
      aclrtReduceAsync(a, b, 32, ${SUM}, ACL_FLOAT, stream, nullptr); // expect: cross-device`,
    ],
    [
      'elements for bytes',
      'both',
      `aclrtReduceAsync(a, b, «8¦32», ${SUM}, ACL_FLOAT, stream, 0); // expect: count-unit`,
    ],
    [
      'a reserved argument',
      'both',
      `aclrtReduceAsync(a, b, 32, ${SUM}, ACL_FLOAT, stream, «b¦NULL»); // expect: reserved-argument`,
    ],
    [
      'a type that cannot be reduced',
      'both',
      `aclrtReduceAsync(a, b, 32, ${SUM}, «ACL_DOUBLE¦ACL_BF16», stream, 0); // expect: dtype-unsupported`,
    ],
    [
      'half an element in',
      'run',
      `aclrtReduceAsync((char*)a + «2¦4», b, 16, ${SUM}, ACL_FLOAT, stream, 0); // expect: misaligned-address`,
    ],
    [
      'a sum into fresh memory',
      'run',
      `«aclrtMalloc(&a, 32, ACL_MEM_MALLOC_HUGE_FIRST);¦»
      aclrtReduceAsync(a, b, 32, ${SUM}, ACL_FLOAT, stream, 0); // expect: uninitialized-read`,
    ],
    ['a bad variable', 'check', `setenv("HCCL_BUFFSIZE", "«0¦1»", 1); // expect: env-invalid`],
  ])('%s', (_, clock, body) => expectTwins(onDevice(body), clock));

  it("reading a kernel's plain stores before the wait", () => {
    const body = `aclrtMalloc(&a, 4, ACL_MEM_MALLOC_HUGE_FIRST); set<<<1, nullptr, stream>>>((int*)a, 0);
      «¦aclrtSynchronizeStream(stream);»
      aclrtMemcpy(host, 4, a, 4, D2H); // expect: missing-synchronize`;
    expectTwins(onDevice(body, KERNEL), 'both');
  });

  it.each([
    ['a copy to ordinary memory waits', `${FILL} aclrtMemcpyAsync(host, 32, b, 32, D2H, stream); aclrtFree(a);`],
    [
      'a query waits',
      `${FILL} for (auto s = ACL_STREAM_STATUS_NOT_READY; s;) aclrtStreamQuery(stream, &s); aclrtFree(a);`,
    ],
    ['both only read', 'aclrtMemcpyAsync(b, 32, a, 32, D2D, stream); aclrtMemcpy(host, 32, a, 32, D2H);'],
    [
      'the wait depends on a value',
      `${FILL} if (getenv("X") == nullptr) aclrtSynchronizeStream(stream); aclrtFree(a);`,
    ],
  ])('stays silent when %s', (_, body) => expectMarked(onDevice(body), 'both'));
});

describe('results', () => {
  it('work that the host has not waited for has not run', () => {
    expect(runSource(onDevice(`${FILL} Show<int8_t>(a, 2);`)).stdout).toBe('0 0\n');
  });

  it('aclrtReduceAsync accumulates element by element', () => {
    const body = `a = Upload<int16_t>({1, -2, 30000}); b = Upload<int16_t>({4, -5, 7});
      aclrtReduceAsync(a, b, 6, ${SUM}, ACL_INT16, stream, 0);
      aclrtReduceAsync(b, a, 6, ACL_RT_MEMCPY_SDMA_AUTOMATIC_MIN, ACL_INT16, stream, 0);
      aclrtSynchronizeStream(stream); Show<int16_t>(a, 3); Show<int16_t>(b, 3);`;
    expect(linesOf(onDevice(body))).toEqual(['4 -7 7', '5 -7 30007']);
  });

  it.each([
    [
      'a notify',
      'aclrtNotify n; aclrtCreateNotify(&n, 0);',
      'aclrtWaitAndResetNotify(n, other, 0);',
      'aclrtRecordNotify(n, stream);',
    ],
    [
      'a value',
      'void* f = Zeros(8);',
      'aclrtValueWait(f, 1ull << 60 | 1, ACL_STREAM_WAIT_VALUE_EQ, other);',
      'aclrtValueWrite(f, 1ull << 60 | 1, 0, stream);',
    ],
  ])('%s orders two streams, even when the wait is queued first', (_, make, wait, signal) => {
    const queue = `${OTHER} ${make}\n${wait} // expect: deadlock
      aclrtMemcpyAsync(b, 32, a, 32, D2D, other); ${FILL} «¦${signal}»
      aclrtSynchronizeStream(other); Show<int8_t>(b, 2); aclrtFree(a);`;
    expectTwins(onDevice(queue), 'run');
    expect(runSource(onDevice(queue.replace(/[«¦»]/g, ''))).stdout).toBe('1 1\n');
  });

  it('a captured model runs only when it is replayed, with the streams that joined it', () => {
    const body = `${OTHER} aclrtEvent fork; aclrtCreateEvent(&fork); aclmdlRI model; b = Upload<int>({2});
      aclmdlRICaptureBegin(stream, ACL_MODEL_RI_CAPTURE_MODE_GLOBAL);
      aclrtReduceAsync(a, b, 4, ${SUM}, ACL_INT32, stream, 0);
      aclrtRecordEvent(fork, stream); aclrtStreamWaitEvent(other, fork);
      aclrtReduceAsync(a, a, 4, ${SUM}, ACL_INT32, other, 0);
      printf("status %d\\n", aclrtSynchronizeStream(stream));
      aclmdlRICaptureEnd(stream, &model); Show<int>(a, 1);
      for (int i = 0; i < 2; i++) aclmdlRIExecuteAsync(model, stream);
      aclrtSynchronizeStream(stream); Show<int>(a, 1);`;
    expect(linesOf(onDevice(body))).toEqual(['0', '12', 'status 107027']);
  });

  it('a callback runs on the subscribed thread, after the work before it', () => {
    const body = `std::thread helper([] { while (aclrtProcessReport(10) != 0) {} });
      aclrtSubscribeReport(helper.native_handle(), stream); ${FILL}
      aclrtLaunchCallback([](void* data) { Show<int8_t>(data, 1); }, a, ACL_CALLBACK_BLOCK, stream);
      aclrtSynchronizeStream(stream); helper.join();`;
    expect(linesOf(onDevice(body))).toEqual(['1']);
  });

  it('physical memory keeps its contents from one mapping to the next', () => {
    const body = `const size_t page = 2 << 20; char* base; aclrtDrvMemHandle memory; aclrtPhysicalMemProp properties{};
      aclrtReserveMemAddress((void**)&base, 2 * page, 0, nullptr, 0); aclrtMallocPhysical(&memory, page, &properties, 0);
      aclrtMapMem(base, page, 0, memory, 0); aclrtMemset(base, 4, 7, 4); aclrtUnmapMem(base);
      aclrtMapMem(base + page, page, 0, memory, 0); Show<int8_t>(base + page, 4);`;
    expect(linesOf(onDevice(body))).toEqual(['7 7 7 7']);
  });

  it('processes share memory by a key', () => {
    const body = `int rank; MPI_Comm_rank(MPI_COMM_WORLD, &rank);
      if (rank == 0) aclrtIpcMemGetExportKey(Upload<int>({5, 6}), 8, host, 64, 0);
      MPI_Bcast(host, 64, MPI_CHAR, 0, MPI_COMM_WORLD);
      aclrtIpcMemImportByKey(&a, host, 0); Show<int>(a, 2); MPI_Barrier(MPI_COMM_WORLD);`;
    expect(linesOf(onDevice(body, '#include "mpi.h"'), { processCount: 2 })).toEqual(['5 6', '5 6']);
  });
});

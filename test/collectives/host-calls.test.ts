import { describe, expect, it } from 'vitest';
import { expectMarked, expectTwins, linesOf, onDevice, onRanks, type Clock } from '../host/programs';
import { brief, checkSource, runSource } from '../support/program';

const END = 'comm, stream);';
const NEIGHBOURS = 'uint32_t next = (rank + 1) % 3, previous = (rank + 2) % 3;';
const [SEND, RECEIVE] = [`HcclSend(a, 2, I32, next, ${END}`, `HcclRecv(b, 2, I32, previous, ${END}`];
const REDUCE = `HcclAllReduce(a, b, 4, F32, SUM, ${END}`;

describe('each call on three ranks, whose data is 10 * rank + index', () => {
  const every = (line: string): string[] => [line, line, line];
  const shifted = ['20 21', '0 1', '10 11'];
  it.each([
    ['AllReduce', `HcclAllReduce(a, b, 2, I32, SUM, ${END}`, every('30 33')],
    ['AllReduce in place', `HcclAllReduce(a, a, 2, I32, HCCL_REDUCE_PROD, ${END} b = a;`, every('0 231')],
    ['Reduce', `HcclReduce(a, b, 2, I32, HCCL_REDUCE_MAX, 1, ${END}`, ['0 0', '20 21', '0 0']],
    ['Broadcast', `HcclBroadcast(a, 2, I32, 2, ${END} b = a;`, every('20 21')],
    ['Scatter', `HcclScatter(rank == 1 ? a : nullptr, b, 2, I32, 1, ${END}`, ['10 11', '12 13', '14 15']],
    ['AllGather', `HcclAllGather(a, b, 1, I32, ${END}`, every('0 10 20')],
    [
      'AllGatherV',
      `uint64_t n[] = {0, 2, 1}, at[] = {3, 2, 0}; HcclAllGatherV(a, n[rank], b, n, at, I32, ${END}`,
      every('20 0 10 11'),
    ],
    ['ReduceScatter', `HcclReduceScatter(a, b, 2, I32, SUM, ${END}`, ['30 33', '36 39', '42 45']],
    [
      'ReduceScatterV',
      `uint64_t n[] = {2, 0, 1}, at[] = {1, 0, 2}; HcclReduceScatterV(a, n, at, b, n[rank], I32, SUM, ${END}`,
      ['33 36', '0 0', '36 0'],
    ],
    ['AlltoAll', `HcclAlltoAll(a, 1, I32, b, 1, I32, ${END}`, ['0 10 20', '1 11 21', '2 12 22']],
    [
      'AlltoAllV',
      `uint64_t n[] = {1, 1, 1}, from[] = {4, 2, 0}, to[] = {2, 1, 0}; HcclAlltoAllV(a, n, from, I32, b, n, to, I32, ${END}`,
      ['24 14 4', '22 12 2', '20 10 0'],
    ],
    [
      'AlltoAllVC',
      `uint64_t m[] = {0, 2, 1, 1, 0, 0, 1, 0, 1}; HcclAlltoAllVC(a, m, I32, b, I32, ${END}`,
      ['10 20', '0 1', '2 21'],
    ],
    ['Send and Recv', `if (rank) { ${RECEIVE} ${SEND} } else { ${SEND} ${RECEIVE} }`, shifted],
    ['a group', `HcclGroupStart(); ${SEND} ${RECEIVE} HcclGroupEnd();`, shifted],
    [
      'a batch',
      `HcclSendRecvItem items[] = {{HCCL_SEND, a, 2, I32, next}, {HCCL_RECV, b, 2, I32, previous}}; HcclBatchSendRecv(items, 2, ${END}`,
      shifted,
    ],
    [
      'a replayed capture',
      `aclmdlRI m; aclmdlRICaptureBegin(stream, ACL_MODEL_RI_CAPTURE_MODE_GLOBAL); HcclAllReduce(a, a, 1, I32, SUM, ${END}
      aclmdlRICaptureEnd(stream, &m); aclmdlRIExecuteAsync(m, stream); aclmdlRIExecuteAsync(m, stream); b = a;`,
      every('90'),
    ],
    [
      'a sub-communicator',
      `uint32_t ids[] = {2, 0}; HcclCommConfig config; HcclCommConfigInit(&config); HcclComm sub;
      if (rank != 1) { HcclCreateSubCommConfig(&comm, 2, ids, 7, rank == 0, &config, &sub); HcclAllGather(a, b, 1, I32, sub, stream); }`,
      ['20 0', '0 0', '20 0'],
    ],
  ])('%s', (_, call, byRank) => {
    const body = `${NEIGHBOURS} int t = 10 * r; a = Upload<int>({t, t + 1, t + 2, t + 3, t + 4, t + 5});
      ${call} aclrtSynchronizeStream(stream); printf("%d: ", r); Show<int>(b, ${byRank[0].split(' ').length});`;
    expect(linesOf(onRanks(3, body))).toEqual(byRank.map((line, rank) => `${rank}: ${line}`));
  });

  it("floats follow the schedule's order of addition", () => {
    // A ring finishes slice 0 at rank 0, as (rank 1 + rank 2) + rank 0; a star adds to rank 0 first, and loses the 1.
    const source = onRanks(
      3,
      `const float v[] = {1, 1e8f, -1e8f}; a = Upload<float>({v[r], v[r], v[r]});
      HcclAllReduce(a, b, 3, F32, SUM, ${END} aclrtSynchronizeStream(stream); if (r == 0) Show<float>(b, 1);`,
    );
    expect(['ring', 'star'].map((algorithm) => runSource(source, { algorithm }).stdout)).toEqual(['1\n', '0\n']);
  });

  it('HcclCommInitAll lets one thread drive all ranks', () => {
    const body = `int devices[] = {3, 1}; HcclComm comms[2]; aclrtStream streams[2]; void* data[2]; HcclCommInitAll(2, devices, comms);
      for (int i = 0; i < 2; i++) {
        aclrtSetDevice(devices[i]); aclrtCreateStream(&streams[i]); data[i] = Upload<int>({devices[i]});
        HcclAllReduce(data[i], data[i], 1, HCCL_DATA_TYPE_INT32, HCCL_REDUCE_SUM, comms[i], streams[i]);
        «aclrtSynchronizeStream(streams[i]);¦»
      }
      aclrtSynchronizeStream(streams[1]); Show<int>(data[1], 1);`;
    expect(runSource(onDevice(body.replace(/«.*»/, ''))).stdout).toBe('4\n');
    expect(runSource(onDevice(body.replace(/[«¦»]/g, ''))).findings).toMatchObject([{ rule: 'deadlock' }]);
  });
});

describe('mistakes in one call', () => {
  it.each<[string, Clock, string]>([
    ['the root', 'both', `HcclBroadcast(a, 4, F32, «3¦2», ${END} // expect: rank-range`],
    ['no stream', 'both', `HcclBarrier(comm, «nullptr¦stream»); // expect: null-argument`],
    ['a type', 'both', `HcclAllReduce(a, b, 4, HCCL_DATA_TYPE_«UINT8¦INT8», SUM, ${END} // expect: dtype-unsupported`],
    [
      'a product',
      'both',
      `HcclAllReduce(a, b, 4, HCCL_DATA_TYPE_«INT16¦FP16», HCCL_REDUCE_PROD, ${END} // expect: dtype-unsupported`,
    ],
    [
      "the runtime's type",
      'both',
      `HcclAllReduce(a, b, 4, «(HcclDataType)ACL_FLOAT¦F32», SUM, ${END} // expect: dtype-mismatch`,
    ],
    [
      'a reserved value',
      'both',
      `HcclAllReduce(a, b, 4, F32, «HCCL_REDUCE_RESERVED¦SUM», ${END} // expect: reserved-argument`,
    ],
    ['room for all ranks', 'both', `HcclAllGather(a, b, «6¦5», F32, ${END} // expect: out-of-bounds`],
    ['bytes for elements', 'both', `HcclAllReduce(a, b, «64¦16», F32, SUM, ${END} // expect: count-unit out-of-bounds`],
    ['in place', 'both', `HcclAlltoAll(a, 1, F32, «a¦b», 1, F32, ${END} // expect: buffer-alias`],
    [
      'overlap',
      'both',
      `uint64_t n[] = {2, 2, 2}, at[] = {0, «1¦2», 4}; HcclAllGatherV(a, 2, b, n, at, F32, ${END} // expect: displs-overlap`,
    ],
    [
      'no wait',
      'both',
      `${REDUCE} «HcclBarrier(comm, stream)¦aclrtSynchronizeStream(stream)»;
      aclrtMemcpy(host, 4, b, 4, D2H); // expect: missing-synchronize`,
    ],
    [
      'two streams',
      'run',
      `aclrtStream other; aclrtCreateStream(&other); ${REDUCE}
      HcclBarrier(comm, «other¦stream»); // expect: comm-concurrent-use
      aclrtSynchronizeDevice();`,
    ],
    ['an end with no start', 'run', `«¦HcclGroupStart();» HcclGroupEnd(); // expect: group-call-misuse`],
    [
      'two kinds in a group',
      'run',
      `${NEIGHBOURS} HcclGroupStart(); ${SEND} ${RECEIVE}
      «${REDUCE}¦» // expect: group-call-misuse
      HcclGroupEnd();`,
    ],
  ])('%s', (_, clock, body) => expectTwins(onRanks(3, body), clock));

  it('follows the chip', () => {
    const source = onRanks(2, `«HcclBroadcast(a, 4, F32, 0, ${END}¦${REDUCE}» // expect: api-unsupported`);
    expectTwins(source, 'both', { chip: 'Ascend310P3' });
  });
});

describe('mistakes between ranks', () => {
  const rulesOf = (source: string): string[][] =>
    [checkSource(source), runSource(source).findings].map((findings) => [...new Set(findings.map(({ rule }) => rule))]);

  it.each([
    ['a count that depends on the rank', `HcclAllReduce(a, b, «4 + rank¦4», F32, SUM, ${END}`, 'collective-mismatch'],
    ['a rank that stays out', `if («rank != 2¦true») ${REDUCE}`, 'collective-mismatch'],
    [
      'another order',
      `if (rank == 0) { «HcclBarrier(${END} ${REDUCE}¦${REDUCE} HcclBarrier(${END}» } else { ${REDUCE} HcclBarrier(${END} }`,
      'collective-mismatch',
    ],
    [
      'all send first',
      `${NEIGHBOURS} «¦if (rank == 1) { ${RECEIVE} ${SEND} } else» { ${SEND} ${RECEIVE} }`,
      'deadlock',
    ],
    [
      'a send with no receive',
      `${NEIGHBOURS} if (rank == 0) ${SEND} if (rank == «3¦1») ${RECEIVE}`,
      'send-recv-unpaired',
    ],
    [
      'ends of two lengths',
      `${NEIGHBOURS} if (rank == 0) ${SEND} if (rank == 1) HcclRecv(b, «3¦2», I32, 0, ${END}`,
      'send-recv-unpaired',
    ],
    [
      'counts of an all-to-all',
      `uint64_t n[] = {1, 1, 1}, m[] = {1, 1, «rank ? 1u : 2u¦1»}, at[] = {0, 2, 4}; HcclAlltoAllV(a, n, at, F32, b, m, at, F32, ${END}`,
      'recv-counts-mismatch',
    ],
  ])('%s', (_, body, rule) => {
    const source = onRanks(3, body);
    expect(rulesOf(source.replace(/«(.*?)¦.*?»/g, '$1'))).toEqual([[rule], [rule]]);
    expect(rulesOf(source.replace(/«.*?¦(.*?)»/g, '$1'))).toEqual([[], []]);
  });

  it("a mismatch shows each rank's calls, with the first difference marked", () => {
    const [{ related }] = runSource(onRanks(2, `HcclBarrier(${END} HcclBroadcast(a, 4, F32, rank, ${END}`)).findings;
    expect(related.map(({ message }) => message).sort()).toEqual(
      [0, 1].map((rank) => `rank ${rank}: #1 HcclBarrier(), >> #2 HcclBroadcast(fp32, count 4, root ${rank}) <<`),
    );
  });

  it('a deadlock names who waits for whom', () => {
    const [{ message }] = runSource(onRanks(3, `${NEIGHBOURS} ${SEND} ${RECEIVE}`)).findings;
    expect([...message.matchAll(/rank (\d) · stream \d waits for rank (\d)/g)].map(([, a, b]) => a + b).sort()).toEqual(
      ['01', '12', '20'],
    );
  });

  it.each([
    [
      'the parity is not known',
      `${NEIGHBOURS} bool first = getenv("X") == nullptr && rank == 0; if (first) ${SEND} ${RECEIVE} if (!first) ${SEND}`,
    ],
    ['one rank moves nothing', `if (rank == 0) HcclAllReduce(a, b, 0, F32, SUM, ${END} ${REDUCE}`],
    ['only one rank knows the count', `HcclAllReduce(a, b, rank ? 4 : atoi("4"), F32, SUM, ${END}`],
  ])('stays silent when %s', (_, body) => expectMarked(onRanks(3, body), 'both'));

  const mpi = (body: string): string => `#include "hccl/hccl.h"\n#include "mpi.h"
    int main() {
      int rank, size; MPI_Comm_rank(MPI_COMM_WORLD, &rank); MPI_Comm_size(MPI_COMM_WORLD, &size);
      HcclRootInfo info; HcclComm comm; aclrtStream stream; void* a; aclrtSetDevice(rank); aclrtCreateStream(&stream);
      aclrtMalloc(&a, 64, ACL_MEM_MALLOC_HUGE_FIRST); HcclCommInitRootInfo(size, &info, rank, &comm);
      ${body}
      aclrtSynchronizeStream(stream); HcclCommDestroy(comm);
    }`;

  it('with any number of ranks, checking reports only what is wrong for each likely one', () => {
    const transfer = (name: string, peer: number): string => `Hccl${name}(a, 1, HCCL_DATA_TYPE_FP32, ${peer}, ${END}`;
    expect(brief(checkSource(mpi(`if (rank == 0) HcclBarrier(${END}`)))).toEqual(['collective-mismatch@7']);
    expect(checkSource(mpi(`if (rank == 0) ${transfer('Send', 1)} else ${transfer('Recv', 0)}`))).toEqual([]);
  });

  it("finds the rank in a thread's context", () => {
    const source = `#include "hccl/hccl.h"
      struct Context { HcclRootInfo* info; uint32_t device, count; aclrtStream stream; void* data; };
      int Work(void* argument) {
        Context* c = (Context*)argument; HcclComm comm; HcclCommInitRootInfo(c->count, c->info, c->device, &comm);
        return HcclBroadcast(c->data, 4, HCCL_DATA_TYPE_FP32, c->device, comm, c->stream); // expect: collective-mismatch
      }`;
    expectMarked(source, 'check');
  });
});

describe('set-up and failure', () => {
  it.each([
    ['a missing rank', (source: string): string => source.replace('rank < 2', 'rank < 1')],
    [
      'one device for two ranks',
      (source: string): string => source.replace('aclrtSetDevice(rank)', 'aclrtSetDevice(0)'),
    ],
    ['two sizes', (source: string): string => source.replace('RootInfo(2,', 'RootInfo(2 + rank,')],
    ['an empty root info', (source: string): string => source.replace('HcclGetRootInfo(&info)', 'info = {}')],
  ])('%s', (_, spoil) => {
    expect(runSource(spoil(onRanks(2, ''))).findings).toMatchObject([{ rule: 'comm-init-mismatch' }]);
  });

  it('a chosen call fails, and the other ranks learn of it when they synchronise', () => {
    const source = onRanks(
      2,
      `for (int i = 1; i <= 2; i++) {
      int status = HcclBarrier(${END} if (status == 0) status = aclrtSynchronizeStream(stream);
      printf("call %d, rank %d: %d\\n", i, r, status); }`,
    );
    const lines = linesOf(source, { failure: { rank: 1, call: 2 } });
    expect(lines).toEqual(['call 1, rank 0: 0', 'call 1, rank 1: 0', 'call 2, rank 0: 507018', 'call 2, rank 1: 4']);
  });
});

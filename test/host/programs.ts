/** Programs around a few lines of host code. A line with `// expect: rule` must draw that finding, and no other may. */
import { expect } from 'vitest';
import { brief, checkSource, runSource, type TestOptions, type TestRun } from '../support/program';

const HEAD = `#include <cstdio>
#include <cstdlib>
#include <initializer_list>
#include <thread>
#include <vector>
#include "acl/acl.h"
#include "hccl/hccl.h"
template <class T> void* Upload(std::initializer_list<T> values) {
  void* device; aclrtMalloc(&device, values.size() * sizeof(T), ACL_MEM_MALLOC_HUGE_FIRST);
  aclrtMemcpy(device, values.size() * sizeof(T), values.begin(), values.size() * sizeof(T), ACL_MEMCPY_HOST_TO_DEVICE);
  return device;
}
void* Zeros(size_t bytes) {
  void* device; aclrtMalloc(&device, bytes, ACL_MEM_MALLOC_HUGE_FIRST); aclrtMemset(device, bytes, 0, bytes);
  return device;
}
template <class T> void Show(const void* device, int count) {
  T values[64]; aclrtMemcpy(values, sizeof values, device, count * sizeof(T), ACL_MEMCPY_DEVICE_TO_HOST);
  for (int i = 0; i < count; i++) printf(i + 1 < count ? "%g " : "%g\\n", double(values[i]));
}
constexpr auto D2H = ACL_MEMCPY_DEVICE_TO_HOST, D2D = ACL_MEMCPY_DEVICE_TO_DEVICE;
`;

/** The body has device 0, `stream`, and the 32 zero bytes of `a` and `b`. */
export function onDevice(body: string, declarations = ''): string {
  return `${HEAD}${declarations}
int main() {
  aclInit(nullptr); aclrtSetDevice(0);
  aclrtStream stream; aclrtCreateStream(&stream);
  void *a = Zeros(32), *b = Zeros(32); char host[64];
  ${body}
  aclrtSynchronizeDevice();
}`;
}

/** Each rank runs the body with `rank`, `comm`, `stream`, and the 64 zero bytes of `a` and `b`. */
export function onRanks(rankCount: number, body: string, declarations = ''): string {
  return `${HEAD}constexpr auto I32 = HCCL_DATA_TYPE_INT32, F32 = HCCL_DATA_TYPE_FP32; constexpr auto SUM = HCCL_REDUCE_SUM;
${declarations}
void RunRank(uint32_t rank, const HcclRootInfo* info) {
  aclrtSetDevice(rank);
  HcclComm comm; HcclCommInitRootInfo(${rankCount}, info, rank, &comm);
  aclrtStream stream; aclrtCreateStream(&stream);
  void *a = Zeros(64), *b = Zeros(64); const int r = rank; char host[64];
  ${body}
  aclrtSynchronizeStream(stream);
  HcclCommDestroy(comm);
}
int main() {
  aclInit(nullptr); aclrtSetDevice(0);
  HcclRootInfo info; HcclGetRootInfo(&info);
  std::vector<std::thread> threads;
  for (uint32_t rank = 0; rank < ${rankCount}; rank++) threads.emplace_back(RunRank, rank, &info);
  for (auto& thread : threads) thread.join();
}`;
}

export type Clock = 'check' | 'run' | 'both';

/** On the clocks that are not named, the mistake may or may not be found. */
export function expectMarked(source: string, clock: Clock, options: TestOptions = {}): void {
  const marked = source.split('\n').flatMap((line, index) => {
    const rules = /\/\/ expect: ([\w -]+)/.exec(line)?.[1].trim().split(' ') ?? [];
    return rules.map((rule) => `${rule}@${index + 1}`);
  });
  const places = (findings: TestRun['findings']): string[] =>
    [...new Set(brief(findings.filter(({ severity }) => severity !== 'hint')))].sort();
  if (clock !== 'run') expect(places(checkSource(source, options)), 'check').toEqual(marked.sort());
  if (clock !== 'check') expect(places(runSource(source, options).findings), 'run').toEqual(marked.sort());
}

/** `«faulty¦correct»` marks where the two programs differ. Only the faulty one is expected to draw the marked findings. */
export function expectTwins(source: string, clock: Clock, options: TestOptions = {}): void {
  const choice = /«([^]*?)¦([^]*?)»/g;
  expectMarked(source.replace(choice, '$1'), clock, options);
  expectMarked(source.replace(choice, '$2').replace(/\/\/ expect:.*/g, ''), 'both', options);
}

/** The sorted lines that a correct program prints. */
export function linesOf(source: string, options: TestOptions = {}): string[] {
  const { stdout, findings, exitCode } = runSource(source, options);
  expect([brief(checkSource(source, options)), brief(findings), exitCode]).toEqual([[], [], 0]);
  return stdout.trimEnd().split('\n').sort();
}

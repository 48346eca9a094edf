import { describe, expect, test } from 'vitest';
import { brief, checkSource, runSource } from '../support/program';

const program = (definitions, body) => `#include "kernel_operator.h"
#include "acl/acl.h"
${definitions}
struct Extra { int amount; };
__global__ __mix__(1, 2) void Probe(GM_ADDR out, Extra extra) {
  const int slot = ASCEND_IS_AIC ? 0 : 1 + AscendC::GetSubBlockIdx();
  int value = 0;
  ${body}
  AscendC::printf("%d:%d ", slot, value + extra.amount);
}
int main() {
  aclInit(nullptr); aclrtSetDevice(0);
  Probe<<<1, nullptr, nullptr>>>(nullptr, Extra{100});
  aclrtSynchronizeDevice(); aclrtResetDevice(0); aclFinalize();
}`;

const valuesOf = (source, options) =>
  runSource(source, options)
    .stdout.match(/\d:\d+/g)
    ?.sort();

describe('a unit that can tell cube cores from vector cores', () => {
  test.each([false, true])('uses g_coreType as a template argument (debug build: %s)', (isDebug) => {
    const source = program(
      `template <int Core = g_coreType> __aicore__ int Work();
       template <> __aicore__ int Work<AscendC::AIC>() { return 7; }
       template <> __aicore__ int Work<AscendC::AIV>() { return 8; }`,
      'value = Work();',
    );
    expect(valuesOf(source, { isDebug })).toEqual(['0:107', '1:108', '2:108']);
    expect(checkSource(source)).toEqual([]);
  });

  test('takes each side of a test for the core macros, also in a function that is not inline', () => {
    const source = program(
      '__aicore__ int Work() {\n#if defined(__DAV_C220_CUBE__)\nreturn 3;\n#elif defined(__DAV_C220_VEC__)\nreturn 4;\n#endif\n}',
      'value = Work();',
    );
    expect(valuesOf(source)).toEqual(['0:103', '1:104', '2:104']);
  });

  test('reports a mistake once, whichever builds have it', () => {
    const findings = checkSource(program('', 'if ASCEND_IS_AIC { value = extra; }\nvalue = "text";'));
    expect(brief(findings)).toEqual(['type@8', 'type@9']);
    expect(findings.map(({ count }) => count ?? 1)).toEqual([1, 1]);
  });

  test('may declare for one kind of core only what a kernel of that kind uses', () => {
    const source =
      '#ifdef __DAV_VEC__\n__aicore__ void Work() {}\n#endif\n__global__ __vector__ void Probe() { Work(); }';
    expect(checkSource(source)).toEqual([]);
  });
});

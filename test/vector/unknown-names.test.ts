import { describe, expect, it } from 'vitest';
import { runKernel } from '../device/kernel';
import { brief, checkSource } from '../support/program';

/** The body starts on line 4. */
function findingsOf(body: string, head = 'using namespace AscendC;'): string[] {
  const findings = checkSource(`#include "kernel_operator.h"
    ${head}
    extern "C" __global__ __aicore__ void kernel(GM_ADDR gm) { AscendC::LocalTensor<half> x;
    ${body}
    }`);
  return brief(findings.filter(({ rule }) => /^(syntax|type|include|not-emulated)$/.test(rule)));
}

describe("a name of the toolkit's that Belay lacks", () => {
  it.each([
    'VectorPadding(x, x, 0, false, 128);',
    'VectorPadding<half, false>(x, x, 0, false, 128);',
    'AscendC::VectorPadding<half>(x, x, 0, false, 128);',
    'AippParams<half> params; params.swapParams.isSwapRB = true;',
    'AscendC::AippParams<uint8_t> params{}; auto copy = params;',
    'AippSwapParams params = {true, false}; bool swaps = params.isSwapRB;',
    'auto format = AippInputFormat::RGB888_U8;',
    'Conv3D<ConvType<TPosition::GM, half>, float> conv;',
    'ReduceSumImpl<half>(nullptr, nullptr, nullptr, 8);',
    'img2colv2_cbuf_to_ub(nullptr, nullptr, 0);',
    'AscendC::Ands(x, x, 1, 8);',
  ])('is not emulated, and no error: %s', (body) => {
    expect(findingsOf(body)).toEqual(['not-emulated@4']);
  });

  it.each(['Sigmoidd(x, x, 8);', 'ComputeImpl(x);', 'Frobnicate<half>(x);', 'int next = blockIdx + 1;'])(
    'is told from a slip: %s',
    (body) => expect(findingsOf(body)).toEqual(['type@4']),
  );

  it('is an error where its namespace is out of sight', () => {
    expect(findingsOf('VectorPadding(x, x, 0, false, 128);', '')).toEqual(['type@4']);
  });
});

describe('code for the Ascend 950', () => {
  const REGISTERS = `MicroAPI::RegTensor<half> a, b;
    MicroAPI::MaskReg all = MicroAPI::CreateMask<half, MicroAPI::MaskPattern::ALL>();
    MicroAPI::Add(a, a, b, all);`;

  it('draws one finding', () => {
    expect(findingsOf(REGISTERS)).toEqual(['not-emulated@4']);
    const threads =
      '__simt_vf__ __launch_bounds__(64) inline void each(__gm__ int* y) { y[threadIdx.x] = blockDim.x; }';
    expect(findingsOf('asc_vf_call<each>(dim3(64), (__gm__ int*)gm);', threads)).toEqual(['not-emulated@2']);
    expect(findingsOf('Expr<half> e;', '#include "atvoss/elewise/elewise_sch.h"')).toEqual(['not-emulated@2']);
  });

  it('is silent where the preprocessor leaves it out, and hides no error there', () => {
    expect(findingsOf(`undeclared = 1;\n#if __CCE_AICORE__ == 310\n${REGISTERS}\n#endif`)).toEqual(['type@4']);
  });

  it("is not mistaken for the user's own names", () => {
    expect(findingsOf('int x2 = Reg::count + undeclared;', 'namespace Reg { constexpr int count = 2; }')).toEqual([
      'type@4',
    ]);
  });

  it('stops a run that gets there', () => {
    const { stdout, exitCode, findings } = runKernel(`printf("before");\n${REGISTERS} printf("after");`);
    expect([stdout, exitCode]).toEqual(['before', undefined]);
    expect(new Set(findings.map(({ rule }) => rule))).toEqual(new Set(['not-emulated']));
  });
});

it('takes the forms that the manual leaves out, but the toolkit has', () => {
  const { stdout, findings } = runKernel(`TBuf<> buffer; pipe.InitBuffer(buffer, 1024);
    LocalTensor<float> x = buffer.Get<float>();
    Duplicate(x, 0.5f, 64);
    DataCopy<float, float>(x[64], x, DataCopyParams{1, 8, 0, 0});
    PipeBarrier<PIPE_ALL>();
    ReduceSum(x[128], x[64], x[192], 64);
    AscendC::printf("%x", uint32_t(GetAccVal()));`);
  // The bits of 32.0f.
  expect([stdout, findings]).toEqual(['42000000', []]);
});

import { afterAll, afterEach, expect } from 'vitest';
import { Editor } from './editor';

/** One language server for a test file. Any fault that it logs fails the test that caused it. */
export async function sharedEditor(locale?: string): Promise<Editor> {
  const editor = await Editor.start(locale);
  afterEach(async () => {
    await editor.closeAll();
    await editor.configure({});
    expect(editor.faults.splice(0)).toEqual([]);
  });
  afterAll(() => editor.stop());
  return editor;
}

/** A kernel with a queue and tensors, and `body` after them. */
export function kernelWith(body: string, before = ''): string {
  return `#include "kernel_operator.h"
using namespace AscendC;
${before}
__global__ __aicore__ void kernel(GM_ADDR input)
{
    GlobalTensor<float> global;
    global.SetGlobalBuffer((__gm__ float*)input);
    TPipe pipe;
    TQue<TPosition::VECIN, 1> queue;
    TBuf<TPosition::VECCALC> scratch;
    pipe.InitBuffer(queue, 2, 2048);
    pipe.InitBuffer(scratch, 100000);
    LocalTensor<float> x = scratch.Get<float>();
    ${body}
}
`;
}

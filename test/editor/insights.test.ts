import { describe, expect, it } from 'vitest';
import type * as lsp from 'vscode-languageserver/node';
import { kernelWith, sharedEditor } from '../support/shared-editor';

const editor = await sharedEditor();

async function sizeHints(text: string): Promise<unknown[]> {
  const range = { start: { line: 0, character: 0 }, end: { line: 99, character: 0 } };
  const hints = await (await editor.open(text)).ask<lsp.InlayHint[]>('inlayHint', { range });
  return hints.filter(({ kind }) => kind === undefined).map(({ label }) => label);
}

async function lenses(text: string): Promise<unknown[]> {
  return (await (await editor.open(text)).ask<lsp.CodeLens[]>('codeLens')).map(({ command }) => command?.title);
}

describe('the UB budget', () => {
  const UNKNOWN_SIZE = 'TBuf<> more; pipe.InitBuffer(more, GetBlockIdx() * 32 + 32);';

  // 2 x 2048 = 4096 bytes, and 100000 more make 104096 = 101.66 KiB. 20 bytes take a whole datablock.
  it('follows each InitBuffer', async () => {
    expect(await sizeHints(kernelWith(`TBuf<> tiny; pipe.InitBuffer(tiny, 20); ${UNKNOWN_SIZE}`))).toEqual([
      '4 KiB · UB 4 of 192 KiB',
      '97.66 KiB · UB 101.66 of 192 KiB',
      '32 B · UB 101.69 of 192 KiB',
      'size unknown · UB ≥ 101.69 of 192 KiB',
    ]);
  });

  it('stands above the kernel, for the chosen chip', async () => {
    expect(await lenses(kernelWith(''))).toEqual(['UB 101.66 of 192 KiB', 'Run', 'Debug']);
    await editor.configure({ chip: 'Ascend910A' });
    expect(await lenses(kernelWith(UNKNOWN_SIZE))).toEqual(['UB ≥ 101.66 of 256 KiB', 'Run', 'Debug']);
  });

  it('uses the arguments of a launch', async () => {
    const text = `#include "kernel_operator.h"
      __global__ __aicore__ void k(uint32_t bytes) { AscendC::TPipe p; AscendC::TBuf<> b; p.InitBuffer(b, bytes); }`;
    expect((await lenses(text))[0]).toBe('UB use depends on values known only at run time');
    expect((await lenses(`${text}\nint main() { k<<<1, nullptr, nullptr>>>(8192); }`))[0]).toBe('UB 8 of 192 KiB');
  });
});

describe('the picture of a masked call', () => {
  it('shows leading lanes, and the bytes of each operand', async () => {
    const text = await (await editor.open(kernelWith('‸Abs(x, x[1024], 12, 3, {1, 2, 8, 16});'))).hover();
    expect(text).toContain('12 of 64 lanes of float, repeats: 3, elements: 36');
    expect(text).toContain('  0 ████████ ████···· ········');
    // Twelve floats are a whole datablock and half of the next, which a block stride of 2 puts at byte 64.
    expect(text).toContain('`dst`: bytes 0-47 of every 256, up to byte 559');
    expect(text).toContain('bytes 0-31, 64-79 of every 512, up to byte 1103');
  });

  it('shows a bitwise mask', async () => {
    const document = await editor.open(kernelWith('uint64_t m[2] = {0x105, 0}; Abs(x, x, ‸m, 1, {1, 1, 8, 8});'));
    expect(await document.hover()).toContain('  0 █·█····· █······· ········');
  });

  it('is left out when the mask is unknown', async () => {
    const document = await editor.open(kernelWith('‸Abs(x, x, GetBlockIdx() + 1, 1, {1, 1, 8, 8});'));
    expect(await document.hover()).not.toContain('█');
  });
});

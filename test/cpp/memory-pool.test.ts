import { describe, expect, it } from 'vitest';
import { MemoryPool } from '../../emulator/machine/memory-pool';
import { brief, runSource } from '../support/program';

const MEGABYTE = 1 << 20;

function runAfterUse(source) {
  const memoryPool = new MemoryPool();
  const memories = [];
  const options = { memoryPool, onStart: ({ memory }) => memories.push(memory.wasm) };
  runSource(`#include <cstring>\nint main() { memset(new char[${100 * MEGABYTE}], 7, ${100 * MEGABYTE}); }`, options);
  const result = runSource(source, options);
  expect(memories[1]).toBe(memories[0]);
  return result;
}

describe('a run on the memory of an earlier one', () => {
  it('finds zeros, also where its memory grows', () => {
    const { stdout } = runAfterUse(`#include <cstdio>
      #include <cstdlib>
      char table[${MEGABYTE}];
      int main() {
        char* large = (char*)calloc(${80 * MEGABYTE}, 1);
        int sum = 0;
        for (int i = 0; i < ${MEGABYTE}; i += 512) sum += table[i] + large[80 * i];
        printf("%d", sum);
      }`);
    expect(stdout).toBe('0');
  });

  it('cannot reach further than a fresh one', () => {
    const { findings } = runAfterUse(`int main() { return *(char*)${90 * MEGABYTE}; }`);
    expect(brief(findings)).toEqual(['out-of-bounds@1']);
  });
});

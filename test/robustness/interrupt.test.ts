import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { writeFolder } from '../project/folder';
import { hasNumPy } from '../support/python';

/** Presses Ctrl+C once the program has printed a line. */
async function interrupt(folder: string, args: string[]) {
  const child = spawn(process.execPath, [path.resolve('dist/cli.js'), 'run', ...args], { cwd: folder });
  let stderr = '';
  child.stderr.on('data', (text) => (stderr += text));
  const [stdout] = await once(child.stdout, 'data');
  child.kill('SIGINT');
  const [status] = await once(child, 'close');
  return { status, stdout: String(stdout), stderr };
}

function isRunning(processId: number): boolean {
  try {
    process.kill(processId, 0);
    // A process that has ended stays in the table until its new parent collects it.
    return process.platform !== 'linux' || !/\) Z/.test(readFileSync(`/proc/${processId}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

// Node cannot send Ctrl+C to another process on Windows.
describe.runIf(process.platform !== 'win32')('Ctrl+C', () => {
  it('ends an endless kernel, says where it was, and writes no output', async () => {
    const folder = writeFolder({
      'spin.asc': `#include "kernel_operator.h"
__global__ __aicore__ void spin(GM_ADDR z) {
  AscendC::printf("started\\n");
  for (unsigned i = 1; i != 0; i += 2) {}
}`,
    });
    const before = readdirSync(folder);
    const { status, stderr } = await interrupt(folder, [
      'spin.asc',
      '--output',
      'z=half[16]:z.npy',
      '--report',
      'r.json',
    ]);
    expect([status, readdirSync(folder)]).toEqual([130, before]);
    expect(stderr).toMatch(/^spin.asc:3:\d+: note: Interrupted\. .*AIV 0/);
  });

  it.runIf(hasNumPy())("leaves none of a script's ranks behind", async () => {
    const folder = writeFolder({
      'spin.py': 'import os\nfrom npu_bridge.hccl import hccl_ops\nprint(os.getpid(), flush=True)\nwhile True: pass\n',
    });
    const { status, stdout } = await interrupt(folder, ['spin.py', '--ranks', '2']);
    expect(status).toBe(130);
    await expect.poll(() => isRunning(parseInt(stdout)), { timeout: 30_000 }).toBe(false);
  });
});

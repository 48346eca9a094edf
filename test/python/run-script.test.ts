import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { belay, type CommandRun } from '../support/command-line';
import { brief } from '../support/program';
import { hasNumPy } from '../support/python';

const HEAD = 'import numpy as np\nfrom npu_bridge.npu_init import *\nrank, size = get_rank_id(), get_rank_size()\n';
const folder = mkdtempSync(path.join(os.tmpdir(), 'belay-python-'));
let fileCount = 0;

afterAll(() => rmSync(folder, { recursive: true }));

function write(text: string, extension: string): string {
  const file = path.join(folder, `file ${fileCount++}.${extension}`);
  writeFileSync(file, text);
  return file;
}

/** The body starts on line 4. */
function run(body: string, ranks = 2, options: string[] = [], env = {}): Promise<CommandRun> {
  return belay('run', [write(HEAD + body, 'py'), '--ranks', String(ranks), ...options], env);
}

describe.runIf(hasNumPy())('belay run script.py', () => {
  it.each(['auto', 'halving-doubling'])('gives what NumPy gives, with algorithm %s', async (algorithm) => {
    const body = `from numpy.testing import assert_array_equal as same
for dtype in (np.int8, np.int32, np.int64, np.float16, np.float32):
    every = (np.arange(3 * 6 * 2) % 7 - 3).astype(dtype).reshape(3, 6, 2)
    mine = every[rank]
    for name in ("sum", "max", "min", "prod"):
        whole = getattr(every, name)(axis=0)
        same(hccl_ops.allreduce(mine, name), whole)
        same(hccl_ops.reduce_scatter(mine, name, size), np.split(whole, size)[rank])
        reduced = hccl_ops.reduce(mine, name, 1)
        if rank == 1: same(reduced, whole)
    same(hccl_ops.allgather(mine, size), np.concatenate(every))
    same(hccl_ops.broadcast([mine, mine.T], 2)[1], every[2].T)
    hccl_ops.send(mine, 1, (rank + 1) % size)
    hccl_ops.send(-mine, 2, (rank + 1) % size)
    same(hccl_ops.receive([6, 2], dtype, 2, (rank - 1) % size), -every[rank - 1])
    same(hccl_ops.receive([6, 2], dtype, 1, (rank - 1) % size), every[rank - 1])
matrix = np.array([[1, 0, 2], [3, 1, 1], [0, 2, 2]])
sent = np.repeat(10 * rank + np.arange(3), matrix[rank])
same(hccl_ops.all_to_all_v_c(sent, matrix, rank), np.repeat(10 * np.arange(3) + rank, matrix[:, rank]))
same(hccl_ops.allreduce(np.zeros(0, np.int32), "sum"), [])
if rank != 1:
    create_group("ends", 2, [2, 0])
    same(hccl_ops.allgather(np.int32([rank]), 2, "ends"), [2, 0])
    same(get_world_rank_from_group_rank("ends", get_rank_id("ends")), rank)
    destroy_group("ends")
print("done", rank)`;
    const { stdout, stderr, status } = await run(body, 3, ['--algorithm', algorithm]);
    expect({ lines: stdout.trim().split(/\r?\n/).sort(), stderr, status }).toEqual({
      lines: ['done 0', 'done 1', 'done 2'],
      stderr: '',
      status: 0,
    });
  });

  it.each([
    ['send-recv-unpaired@5', 'if rank == 0: hccl_ops.send([1.0], 3, 1)\nelse: hccl_ops.receive([1], float, 4, 0)'],
    ['send-recv-unpaired@5', 'if rank == 0: hccl_ops.send([1.0], 3, 1)\nelse: hccl_ops.receive([2], float, 3, 0)'],
    ['send-recv-unpaired@4', 'if rank == 0: hccl_ops.send([1.0], 3, 1)'],
    ['deadlock@4', 'hccl_ops.receive([1], float, 0, 1 - rank)'],
    ['collective-mismatch@4', 'hccl_ops.allreduce(np.ones(rank + 1, np.int32), "sum")'],
    ['collective-mismatch@4', 'if rank: hccl_ops.allreduce(np.int32([1]), "sum")'],
    ['group-membership@4', 'hccl_ops.allreduce(np.int32([1]), "sum", group="unmade")'],
    ['dtype-unsupported@4', 'hccl_ops.allgather(np.complex64([1]), 2)'],
    ['recv-counts-mismatch@4', 'hccl_ops.all_to_all_v([1, 2], [1, 1], [0, 1], [1, 2], [0, 1])'],
    ['displs-overlap@4', 'hccl_ops.all_to_all_v([1, 2], [1, 1], [0, 1], [1, 1], [0, 0])'],
    ['out-of-bounds@4', 'hccl_ops.all_to_all_v([1, 2], [1, 1], [0, 2], [1, 1], [0, 1])'],
  ])('finds %s in %s', async (finding, body) => {
    const { problems, status } = await run(body);
    expect([brief(problems), status]).toEqual([[finding], 1]);
  });

  it('says that TensorFlow is not run', async () => {
    const { problems, status } = await run('import tensorflow.no_such_module', 1);
    expect([brief(problems), status]).toEqual([['not-emulated@4'], 2]);
  });

  it("shows a rank's exception, and does not blame the ranks that wait for it", async () => {
    const { problems, stderr, status } = await run('hccl_ops.allreduce(np.int32([1 // (1 - rank)]), "sum")');
    expect([problems, status]).toEqual([[], 1]);
    expect(stderr).toMatch(/rank 1.*line 4.*ZeroDivisionError/s);
  });

  it('warns about placement when there is a rank table', async () => {
    const device = [0, 1].map((id) => ({ device_id: `${id}`, rank_id: `${id}` }));
    const table = { status: 'completed', version: '1.0', server_count: '1', server_list: [{ server_id: 'a', device }] };
    const body = 'if rank == 0: hccl_ops.send([1.0], 3, 1)\nelse: hccl_ops.receive([1], float, 3, 0)';
    const { problems, status } = await run(body, 2, [], { RANK_TABLE_FILE: write(JSON.stringify(table), 'json') });
    expect([brief(problems), status]).toEqual([['send-recv-placement@4', 'send-recv-placement@5'], 0]);
  });

  it('says what to do without a Python', async () => {
    const { stderr, status } = await run('', 1, [], { BELAY_PYTHON: path.join(folder, 'no-python') });
    expect([stderr, status]).toEqual([expect.stringContaining('Python 3 with NumPy'), 2]);
  });
});

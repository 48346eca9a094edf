import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Sources } from '../../emulator/compiler/source';
import { DEFAULT_CHIP, findChip } from '../../emulator/machine/chips';
import { formatMessage } from '../../emulator/message';
import type { Target } from '../../emulator/python/check-call';
import { checkScript } from '../../emulator/python/check-script';

const HEAD = `import os
import numpy as np
import tensorflow as tf
from npu_bridge.npu_init import *
x = tf.ones([4, 8])
`;

function check(text: string, target: Target = { chip: DEFAULT_CHIP }): { place: string; text: string }[] {
  const sources = new Sources();
  return checkScript(sources.addUserFile('script.py', text), target).map((finding) => ({
    place: `${sources.locate(finding.span.start).line} ${finding.rule}`,
    text: formatMessage(finding.message),
  }));
}

/** The findings must be exactly those of the `# expect: rule` comments. */
function verify(body: string, target?: Target): void {
  const text = HEAD + body;
  const expected = text.split('\n').flatMap((line, index) => {
    const rule = /# expect: ([\w-]+)/.exec(line)?.[1];
    return rule ? [`${index + 1} ${rule}`] : [];
  });
  expect(check(text, target).map(({ place }) => place)).toEqual(expected);
}

const pair = (send: string, receive: string, rule = ''): string => `
rank = get_rank_id()
if rank == 0:
    run(hccl_ops.send(${send}))  ${rule && `# expect: ${rule}`}
elif rank == 1:
    run(hccl_ops.receive(${receive}))
`;

describe('sends and receives', () => {
  it.each([
    ['a matching pair', pair('x, 3, 1', '[4, 8], tf.float32, 3, 0')],
    ['another tag', pair('x, 3, 1', '[4, 8], tf.float32, 4, 0', 'send-recv-unpaired')],
    ['another shape', pair('x, 3, 1', '[8, 4], tf.float32, 3, 0', 'send-recv-unpaired')],
    ['another type', pair('x, 3, 1', 'x.shape, tf.half, 3, 0', 'send-recv-unpaired')],
    ['an unknown tag', pair('x, options.tag, 1', '[4, 8], tf.float32, 4, 0')],
    ['an unknown peer', pair('x, 3, options.peer', '[4, 8], tf.float32, 3, 0')],
    ['arguments by name', pair('dest_rank=1, tensor=x, sr_tag=3', 'x.shape, x.dtype, src_rank=0, sr_tag=3')],
    ['unpacked arguments', pair('x, 3, **where', '*what')],
    [
      'a ring',
      `rank, size = get_rank_id(), get_rank_size()
run(hccl_ops.send(x, rank, (rank + 1) % size))
previous = (rank - 1) % size
run(hccl_ops.receive(x.shape, x.dtype, previous, previous))`,
    ],
    [
      'a ring whose receive has its own rank as the tag',
      `rank, size = int(os.environ["RANK_ID"]), int(os.getenv("RANK_SIZE"))
run(hccl_ops.send(x, rank, (rank + 1) % size))  # expect: send-recv-unpaired
run(hccl_ops.receive(x.shape, x.dtype, rank, (rank - 1) % size))`,
    ],
    ...[6, 128].map((size) => [
      `a ring written for ${size} ranks`,
      `rank = get_rank_id()
run(hccl_ops.send(x, 0, (rank + 1) % ${size}), hccl_ops.receive(x.shape, x.dtype, 0, (rank - 1) % ${size}))`,
    ]),
    [
      'a script for two ranks',
      `if get_rank_id() == 0: run(hccl_ops.send(x, 0, 1))
else: run(hccl_ops.receive(x.shape, x.dtype, 0, 0))`,
    ],
    [
      'one stage of a pipeline',
      'print(get_rank_id())\nrun(hccl_ops.send(hccl_ops.receive([4], tf.int32, 0, 0), 0, 2))',
    ],
    ['only the sending half', 'if get_rank_id() == 0: run(hccl_ops.send(x, 0, 1))'],
    [
      'a chain with no guard at either end',
      `rank, size = get_rank_id(), get_rank_size()
run(hccl_ops.receive(x.shape, x.dtype, 0, rank - 1))  # expect: rank-range
run(hccl_ops.send(x, 0, rank + 1))  # expect: rank-range`,
    ],
    ['a send to oneself', 'run(hccl_ops.send(x, 0, get_rank_id()))  # expect: rank-range'],
    [
      'functions and loops',
      `def scatter(rank, base=10):
    if rank != 0:
        return hccl_ops.receive([4, 8], tf.float32, base + rank, 0)
    for peer in range(1, get_rank_size()):
        run(hccl_ops.send(x, peer, peer))  # expect: send-recv-unpaired
if __name__ == "__main__":
    scatter(get_rank_id())`,
    ],
    [
      'a tag that an unknown branch may change',
      `tag = 3
if options.resume:
    tag = 4` + pair('x, tag, 1', '[4, 8], tf.float32, 4, 0'),
    ],
    [
      'a partner in a method',
      `class Stage:
    def build(self):
        return hccl_ops.receive([4, 8], tf.float32, 3, self.previous)
if get_rank_id() == 0: run(hccl_ops.send(x, 3, 1))`,
    ],
    ['a dropped result', 'hccl_ops.send(x, 0, 1)  # expect: send-recv-dependency'],
    ['a forgotten result', 'sent = hccl_ops.send(x, 0, 1)  # expect: send-recv-dependency'],
    ['a fetched result', 'sent = hccl_ops.send(x, 0, 1)\nsession.run(sent)'],
  ])('%s', (_, body) => verify(body));

  it('names both calls', () => {
    expect(check(HEAD + pair('x, 3, 1', '[4, 8], tf.float32, 4, 0'))[0].text).toMatch(/sr_tag 3.*sr_tag 4/);
  });

  it('checks placement only against a rank table', () => {
    const place = (server: number, deviceId: number): { server: number; deviceId: number } => ({ server, deviceId });
    const right = pair('x, 3, 1', '[4, 8], tf.float32, 3, 0');
    verify(right, { chip: DEFAULT_CHIP, places: [place(0, 2), place(1, 2)] });
    for (const second of [place(0, 3), place(1, 3)]) {
      const findings = check(HEAD + right, { chip: DEFAULT_CHIP, places: [place(0, 2), second] });
      expect(findings.map((finding) => finding.place)).toEqual(['9 send-recv-placement', '11 send-recv-placement']);
    }
  });
});

describe('groups', () => {
  const inGroup = (name: string, comment = ''): string =>
    `run(hccl_ops.allreduce(x, "sum", group=${name}))  ${comment}`;
  const created = 'rank = get_rank_id()\nif 2 <= rank < 4:\n    create_group("pair", 2, [2, 3])\n';

  it.each([
    ['a name of 127 bytes', inGroup('"g" * 127')],
    ['a name of 128 bytes', inGroup('"g" * 128', '# expect: group-name-length')],
    ['a name of 43 Chinese characters', inGroup(`"${'组'.repeat(43)}"`, '# expect: group-name-length')],
    ['an empty name', inGroup('""', '# expect: group-name-length')],
    ['only members call', `${created}    ${inGroup('"pair"')}`],
    ['an outsider calls', `${created}if rank in (1, 2, 3): ${inGroup('"pair"', '# expect: group-membership')}`],
    ['a misspelt name', `${created}    ${inGroup('"pear"', '# expect: group-membership')}`],
    ['a group from another file', `if get_rank_id() < 2: ${inGroup('"elsewhere"')}`],
    ['a peer as a world rank', `${created}if rank == 2: run(hccl_ops.send(x, 0, 3, "pair"))  # expect: rank-range`],
    ['a peer as a group rank', `${created}if rank == 2: run(hccl_ops.send(x, 0, 1, "pair"))`],
    ['a wrong rank_num', 'create_group("g", 3, [0, 1])  # expect: group-membership'],
    ['the world group', 'destroy_group("hccl_world_group")  # expect: group-membership'],
    [
      'a group for each pair of ranks',
      `first = get_rank_id() // 2 * 2
create_group(f"pair{first}", 2, [first, first + 1])
${inGroup('"pair%d" % first')}`,
    ],
    ['a list that is filled later', 'ids = []\nids.append(0)\ncreate_group("g", 1, ids)'],
  ])('%s', (_, body) => verify(body));
});

describe('collectives', () => {
  it.each([
    ['on one rank only', 'if get_rank_id() == 0: run(hccl_ops.allreduce(x, "sum"))  # expect: collective-mismatch'],
    ['in both arms', 'if get_rank_id(): run(hccl_ops.allreduce(x, "sum"))\nelse: run(hccl_ops.allreduce(x, "sum"))'],
    [
      'with two reductions',
      'if get_rank_id(): run(hccl_ops.allreduce(x, "sum"))\nelse: run(hccl_ops.allreduce(x, "max"))  # expect: collective-mismatch',
    ],
    [
      'matched in another file',
      'import worker\nif get_rank_id(): worker.step()\nelse: run(hccl_ops.allreduce(x, "sum"))',
    ],
    [
      'after a return that may be taken',
      'def f():\n  if get_rank_id() or options.skip: return\n  run(hccl_ops.allreduce(x, "sum"))\nf()',
    ],
    ['an axis that divides', 'run(hccl_ops.reduce_scatter(x, "sum", 4))'],
    ['an axis that does not', 'run(hccl_ops.reduce_scatter(x, "sum", 8))  # expect: shape-mismatch'],
    ['a type that can be sent', 'run(hccl_ops.allgather(np.zeros(4, np.uint16), 8))'],
    ['a type that cannot be reduced', 'run(hccl_ops.allreduce(np.zeros(4), "sum"))  # expect: dtype-unsupported'],
    ["someone else's send", 'import socket as hccl_ops\nhccl_ops.send(x, 0, -1)'],
  ])('%s', (_, body) => verify(body));

  it('follows the chip', () => {
    const receive = 'run(hccl_ops.receive([4], tf.bfloat16, 0, 1))';
    verify(receive);
    verify(`${receive}  # expect: dtype-unsupported`, { chip: findChip('Ascend910A')! });
  });
});

describe('broken scripts', () => {
  const example = readFileSync('examples/python-pipeline/pipeline.py', 'utf8');

  it('survives every prefix of a script, as if typed', () => {
    for (let length = example.indexOf('import'); length < example.length; length += 3) {
      expect(() => check(example.slice(0, length))).not.toThrow();
    }
  });

  it('survives cuts', () => {
    const offset = fc.nat(example.length);
    fc.assert(
      fc.property(offset, fc.nat(12), (start, length) => {
        expect(() => check(example.slice(0, start) + example.slice(start + length))).not.toThrow();
      }),
      { seed: 1, numRuns: 200 },
    );
  });

  it('ends on endless loops and recursion', () => {
    verify(`def f(n): return f(n + 1) + f(n + 2)
while True: f(0)
for a in range(64):
  for b in range(64):
    for c in range(64):
      for d in range(64): f(a)`);
  });
});

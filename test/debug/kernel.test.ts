import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { CellMark, TensorRange } from '../../server/dap/view-protocol';
import { debug, lineOf, type Move, Session, temporaryFolder } from './driver';

const TILE = 128;
/** The kernel's Add has a mask of 60, so the last four floats of each repeat keep their -1. */
const isMasked = (index: number): boolean => index % 64 >= 60;
const indices = Array.from({ length: TILE }, (_, index) => index);

async function marked(session: Session, tensor: TensorRange, mark: CellMark): Promise<number[]> {
  const { cells } = await session.view('belay/tensorCells', {
    tensor,
    firstIndex: 0,
    countElements: 1000,
    isHex: false,
  });
  return cells.flatMap(({ marks }, index) => (marks.includes(mark) ? [index] : []));
}

describe('stepping in a kernel', () => {
  it('goes into a launch, stays on its core across a barrier, and returns to the host', async () => {
    const session = await debug('kernel.asc', ['launch', 'barrier']);
    expect(await session.moves('stepIn', 'next', 'next')).toEqual(['kernel', 'init', 'barrier']);
    expect(await session.moves('next', 'stepIn', 'stepIn', 'stepIn')).toEqual([
      'process',
      'allocate',
      'load',
      'enqueue',
    ]);
    expect(await session.threadName()).toBe('AIV 0');
    expect(await session.moves('stepOut', 'next')).toEqual(['kernel-end', 'download']);
    expect(await session.threadName()).toBe('main');
  });

  it('limits a breakpoint to one core, says what the others wait for, and steps any of them', async () => {
    const session = await debug('kernel.asc', [{ at: 'barrier', condition: '$core == 2' }]);
    const threads = await session.threads();
    expect(threads.map(({ name }) => name)).toEqual([
      expect.stringMatching(/^main \(waits for .*twice/),
      expect.stringMatching(/^AIV 0 \(waits for /),
      expect.stringMatching(/^AIV 1 \(waits for /),
      'AIV 2',
      'AIV 3',
    ]);
    expect(await session.move('next', threads[2].id)).toBe('process');
    expect(await session.value('$core')).toBe('1');
  });

  it('stops at a run-time error, unless its filter is off', async () => {
    const session = await debug('kernel.asc', ['result'], { defines: ['OFFSET=4096'] });
    expect([session.stop?.reason, await session.where()]).toEqual(['exception', 'load']);
    const info = await session.send<Dap.ExceptionInfoResponse>('exceptionInfo', { threadId: session.stop?.threadId });
    expect(info).toMatchObject({ exceptionId: 'out-of-bounds', description: session.stop?.text });
    await session.send('setExceptionBreakpoints', { filters: [] });
    expect(await session.move('stepBack')).toBe('load');
    await session.move('continue');
    expect(session.stop?.reason).not.toBe('exception');
    expect(session.output.stderr.match(/\[out-of-bounds\]/g)).toHaveLength(1);
  });

  it('is where N - K steps lead after N steps and K back, memory included', async () => {
    const session = await debug('kernel.asc', ['upload']);
    await session.setBreakpoints([]);
    async function state(): Promise<unknown> {
      const { tensors } = await session.view('belay/tensors', { frameId: await session.frameId() });
      const memory = tensors.map(({ address, sizeBytes }) =>
        session.send('readMemory', { memoryReference: String(address), count: sizeBytes }),
      );
      return [await session.threads(), await session.where(), await session.scope('Locals'), await Promise.all(memory)];
    }
    const origin = await state();
    const walks = fc.array(fc.constantFrom<Move>('stepIn', 'stepIn', 'stepIn', 'next'), { minLength: 6, maxLength: 9 });
    const property = fc.asyncProperty(walks, async (walk) => {
      const states = [origin];
      for (const move of walk) {
        await session.move(move);
        states.push(await state());
      }
      for (const earlier of states.slice(0, -1).reverse()) {
        await session.move('stepBack');
        expect(await state()).toEqual(earlier);
      }
    });
    await fc.assert(property, { seed: 6, numRuns: 4, endOnFailure: true });
  });
});

describe('tensors', () => {
  it('are typed arrays, with the lanes of the next instruction and then the cells that it changed', async () => {
    const session = await debug('kernel.asc', [{ at: 'fill', condition: '$core == 1' }]);
    expect((await session.scope('Locals')).xLocal).toBe('float[128] UB {128, 129, 130, 131, 132, 133, 134, 135, …}');
    expect(await session.value('zLocal')).toBe('float[128] UB {unwritten, …}');
    expect(await session.value('xLocal.GetValue(3) + xGlobal[1] + xLocal.GetSize()')).toBe('388');
    const zLocal = await session.tensor('zLocal');
    expect(await marked(session, zLocal, 'unwritten')).toEqual(indices);

    expect((await session.moves('next', 'next')).at(-1)).toBe('add');
    const active = indices.filter((index) => !isMasked(index));
    expect(await marked(session, zLocal, 'willWrite')).toEqual(active);
    expect(await marked(session, zLocal, 'masked')).toEqual(indices.filter(isMasked));
    expect(await marked(session, await session.tensor('xLocal'), 'willRead')).toEqual(active);

    await session.move('next');
    expect(await marked(session, zLocal, 'changed')).toEqual(active);
    expect([(await session.tensor('zLocal')).hasChanged, (await session.tensor('xGlobal')).hasChanged]).toEqual([
      true,
      false,
    ]);
    const overview = await session.view('belay/tensorOverview', { tensor: zLocal, elementsPerBin: 4 });
    const values = indices.map((index) => (isMasked(index) ? -1 : 2 * (TILE + index)));
    expect(overview.statistics).toEqual({
      minimum: -1,
      maximum: 502,
      mean: values.reduce((sum, value) => sum + value) / TILE,
    });
    expect([overview.means[0], overview.means[15], overview.counts.changed]).toEqual([259, -1, 120]);
    const { cells } = await session.view('belay/tensorCells', {
      tensor: zLocal,
      firstIndex: 0,
      countElements: 1,
      isHex: true,
    });
    expect(cells).toMatchObject([{ text: '43800000', before: '-1' }]);
    expect(await session.scope('Core')).toMatchObject({ 'mask mode': 'normal', 'atomic mode': 'none' });
  });

  it('lead from a wrong output back to the line that wrote it', async () => {
    const session = await debug('kernel.asc', ['result']);
    const folder = temporaryFolder();
    const goldenPath = path.join(folder, 'golden.bin');
    const golden = Float32Array.from({ length: 4 * TILE }, (_, index) =>
      index < 2 * TILE && isMasked(index) ? -1 : 2 * index,
    );
    writeFileSync(goldenPath, golden);
    const z = await session.tensor('z');
    expect((await session.tensor('zDevice')).format).toBe('f32');
    const { index } = await session.view('belay/findCell', {
      tensor: { ...z, goldenPath },
      mark: 'differs',
      index: -1,
    });
    expect(index).toBe(2 * TILE + 60);

    const { writers } = await session.view('belay/writers', { tensor: z, index: 2 * TILE + 60 });
    expect(writers.map(({ threadName, line, isCopy }) => [threadName, line, isCopy])).toEqual([
      ['main', lineOf('kernel.asc', 'download'), true],
      ['AIV 2', lineOf('kernel.asc', 'store'), true],
      ['AIV 2', lineOf('kernel.asc', 'fill'), false],
    ]);
    const neighbour = await session.view('belay/writers', { tensor: z, index: 2 * TILE + 59 });
    expect(neighbour.writers.at(-1)?.sourceText).toContain('Add(zLocal');
    await session.until(() => session.view('belay/goToMoment', { moment: writers[2].moment }));
    expect([await session.threadName(), await session.where()]).toEqual(['AIV 2', 'fill']);
    const zLocal = await session.tensor('zLocal');
    expect(zLocal.address + 60 * 4).toBe(writers[2].address);

    writeFileSync(goldenPath, 'short');
    await expect(marked(session, { ...zLocal, goldenPath }, 'differs')).rejects.toThrow(
      'has 5 bytes of data, but the tensor has 512',
    );
  });

  it('are exported as NumPy writes them, and can be watched for changes', async () => {
    const session = await debug('kernel.asc', [{ at: 'fill', condition: '$core == 0' }]);
    const file = path.join(temporaryFolder(), 'x.npy');
    const xLocal = await session.tensor('xLocal');
    await session.view('belay/exportTensor', { tensor: xLocal, path: file });
    const header =
      "\x93NUMPY\x01\x00v\x00{'descr': '<f4', 'fortran_order': False, 'shape': (128,), }".padEnd(127) + '\n';
    expect(readFileSync(file)).toEqual(
      Buffer.concat([Buffer.from(header, 'latin1'), Buffer.from(Float32Array.from(indices).buffer)]),
    );
    expect(await marked(session, { ...xLocal, goldenPath: file }, 'differs')).toEqual([]);

    const { dataId } = await session.send<Dap.DataBreakpointInfoResponse>('dataBreakpointInfo', {
      name: 'zGlobal[8], 4',
      frameId: await session.frameId(),
    });
    await session.send('setDataBreakpoints', { breakpoints: [{ dataId }] });
    expect(await session.moves('continue', 'continue')).toEqual(['stored', 'the end']);
  });

  it("lie in named buffers of the core's memory", async () => {
    const session = await debug('kernel.asc', ['dequeue']);
    const { spaces } = await session.view('belay/onChipMemory', { frameId: await session.frameId() });
    expect(await session.value('inQueue')).toBe('2 × 512 bytes UB {enqueued, free}');
    expect(spaces).toEqual([
      {
        name: 'UB',
        sizeBytes: 192 * 1024,
        buffers: [
          { name: 'inQueue[0]', offsetBytes: 0, sizeBytes: 512, state: 'enqueued' },
          { name: 'inQueue[1]', offsetBytes: 512, sizeBytes: 512, state: 'free' },
          { name: 'outQueue', offsetBytes: 1024, sizeBytes: 512, state: 'free' },
        ],
      },
    ]);
  });
});

it('debugs a kernel that has no main, and stops at a result that was not expected', async () => {
  const cwd = temporaryFolder();
  writeFileSync(
    path.join(cwd, 'y.bin'),
    Float32Array.from({ length: 32 }, (_, index) => 3 * index),
  );
  const data = { inputs: ['x=float[32]:arange'], outputs: ['y=float[32]'], expectations: ['y=y.bin'] };
  const session = await debug('scale.asc', [], { cwd, kernel: 'scale', blocks: 2, ...data });
  expect(await session.where()).toBe('entry');
  await session.move('continue');
  expect(session.stop?.description).toContain('wrong-result');
  expect(await session.value('y[31]')).toBe('31');

  const { writers } = await session.view('belay/writers', { tensor: await session.tensor('y'), index: 31 });
  expect(writers.map(({ line }) => line)).toEqual(['store', 'load'].map((at) => lineOf('scale.asc', at)));
  await session.until(() => session.view('belay/goToMoment', { moment: writers[0].moment }));
  expect([await session.threadName(), await session.value('input.GetSize()')]).toEqual(['AIV 1', '16']);
  const { spaces } = await session.view('belay/onChipMemory', { frameId: await session.frameId() });
  expect(spaces[0].buffers).toEqual([{ name: 'tile', offsetBytes: 64, sizeBytes: 64, state: 'placed' }]);
});

it("shows a host's 16-bit integers as the halves that a kernel made them", async () => {
  const session = await debug('halves.asc', ['done']);
  expect([(await session.tensor('result')).format, (await session.tensor('counts')).format]).toEqual(['f16', 'u16']);
});

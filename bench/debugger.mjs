// The cost of running under the debugger, of Step Back and of the Tensors view, through the real adapter.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import testSupport from '@vscode/debugadapter-testsupport';
import { root } from '../scripts/process.mjs';
import { formatMedian, ratio, sample, timeBelay, timeMilliseconds } from './measure.mjs';
import { VECTOR_PROGRAM, WORKLOADS } from './vector.mjs';

const ROUNDS = 9;

async function launch(configuration) {
  const client = new testSupport.DebugClient(process.execPath, path.join(root, 'dist/adapter.js'), 'belay');
  await client.start();
  await client.initializeRequest();
  await client.launchRequest(configuration);
  return client;
}

/** The time between the lines "start" and "stop". */
async function timeUnderDebugger(workload) {
  const client = await launch({ program: path.join(root, VECTOR_PROGRAM), args: [workload] });
  const times = new Map();
  client.on('output', ({ body }) => body.output.split('\n').forEach((line) => times.set(line, performance.now())));
  await Promise.all([once(client, 'terminated'), client.configurationDoneRequest()]);
  await client.stop();
  assert(times.has('PASS'), `${workload} gives a wrong result`);
  return times.get('stop') - times.get('start');
}

export async function debuggerOverhead() {
  const rows = [];
  for (const [name, title] of WORKLOADS) {
    const [debugged, plain] = await sample([
      () => timeUnderDebugger(name),
      () => timeBelay(VECTOR_PROGRAM, '--', name),
    ]);
    rows.push([`Debugged: ${title}`, `${formatMedian(debugged)}: ${ratio(debugged, plain)} a plain run`]);
  }
  return rows;
}

/** Stops on the last core's first Add, so that going back has to repeat nearly the whole program. */
async function stopInKernel(folder, elementCount) {
  const text = readFileSync(path.join(root, 'examples/first-kernel/add.asc'), 'utf8')
    .replace('ELEMENTS = 16384', `ELEMENTS = ${elementCount}`)
    .replace('TILE_ELEMENTS = 256', 'TILE_ELEMENTS = 4096');
  const program = path.join(folder, `add-${elementCount}.asc`);
  writeFileSync(program, text);
  const client = await launch({ program });
  const line = text.split('AscendC::Add(')[0].split('\n').length;
  await client.setBreakpointsRequest({ source: { path: program }, breakpoints: [{ line, condition: '$core == 7' }] });

  let threadId;
  const move = async (command) => {
    const [[{ body }]] = await Promise.all([once(client, 'stopped'), client.send(command, { threadId })]);
    threadId = body.threadId;
  };
  const topFrame = async () => (await client.stackTraceRequest({ threadId })).body.stackFrames[0];
  const firstRun = await timeMilliseconds(() => move('configurationDone'));
  return { client, line, move, topFrame, firstRun };
}

export async function stepBack(scratchFolder) {
  const { client, line, move, topFrame, firstRun } = await stopInKernel(scratchFolder, 1 << 20);
  const [undone, searched] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    await move('next');
    undone.push(await timeMilliseconds(() => move('stepBack')));
    assert.equal((await topFrame()).line, line);
    searched.push(await timeMilliseconds(() => move('stepBack')));
    assert.equal((await topFrame()).line, line - 1);
    await move('continue');
  }
  await client.stop();
  return [
    ['Step Back after a step, 1M elements', formatMedian(undone)],
    ['Step Back from a breakpoint, 1M elements', formatMedian(searched)],
    ['Step Back / first run to that line', ratio(undone, [firstRun])],
  ];
}

export async function largeTensor(scratchFolder) {
  const elementCount = 1 << 24;
  const { client, topFrame } = await stopInKernel(scratchFolder, elementCount);
  const ask = async (command, parameters) => (await client.send(`belay/${command}`, parameters)).body;
  const share = (await ask('tensors', { frameId: (await topFrame()).id })).tensors.find(
    ({ name }) => name === 'xGlobal',
  );
  const tensor = { address: share.address - 7 * share.sizeBytes, sizeBytes: 8 * share.sizeBytes, format: 'f32' };
  const [pages, pictures] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    const page = { tensor, firstIndex: round * 1_800_000, countElements: 1024, isHex: false };
    pages.push(await timeMilliseconds(() => ask('tensorCells', page)));
    pictures.push(
      await timeMilliseconds(async () =>
        assert.equal((await ask('tensorOverview', { tensor, elementsPerBin: 512 })).statistics.mean, 127.5),
      ),
    );
  }
  await client.stop();
  return [
    ['Tensors view, 16M elements: one page', formatMedian(pages)],
    ['Tensors view, 16M elements: heat map', formatMedian(pictures)],
  ];
}

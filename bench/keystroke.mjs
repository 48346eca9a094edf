// The editor's figures, through the real language server. Each edit plants or mends a bad mask.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from 'vscode-languageserver/node';
import { root } from '../scripts/process.mjs';
import { formatMedian, timeMilliseconds } from './measure.mjs';

const EDITS = 41;
const LONG_LINES = 3000;
const OPEN_KERNELS = 50;

const FAULTY = readFileSync(path.join(root, 'examples/bad-mask/bad-mask.asc'), 'utf8');

/** The faulty kernel, and then copies of the Add example's, each in a namespace of its own. */
function kernelOfLength(lineCount) {
  const example = readFileSync(path.join(root, 'examples/first-kernel/add.asc'), 'utf8');
  const copy = example.slice(example.indexOf('constexpr'), example.indexOf('int main'));
  let text = FAULTY;
  for (let index = 0; text.split('\n').length < lineCount; index++) text += `namespace copy${index} {\n${copy}}\n`;
  return text;
}

export async function keystroke(scratchFolder) {
  const server = startServer();
  const open = async (name, text) => {
    const file = path.join(scratchFolder, 'editor', name, 'kernel.asc');
    mkdirSync(path.dirname(file), { recursive: true });
    writeFileSync(file, text);
    const textDocument = { uri: pathToFileURL(file).href, languageId: 'ascendc', version: 0, text };
    await server.exchange('textDocument/didOpen', { textDocument }, true);
    return textDocument;
  };
  try {
    const first = await timeMilliseconds(async () => {
      await server.connection.sendRequest('initialize', { processId: process.pid, rootUri: null, capabilities: {} });
      await server.connection.sendNotification('initialized', {});
      await open('first', FAULTY);
    });
    const rows = [['Server start to first finding', `${first.toFixed(0)} ms`]];
    for (const lineCount of [150, LONG_LINES]) {
      const document = await open(`lines-${lineCount}`, kernelOfLength(lineCount));
      const lines = `${document.text.split('\n').length} lines`;
      rows.push([`Keystroke to finding, ${lines}`, formatMedian(await timeFindings(server, document))]);
      rows.push([`Keystroke to completion, ${lines}`, formatMedian(await timeCompletions(server, document))]);
    }
    for (let index = 0; index < OPEN_KERNELS; index++) await open(`open-${index}`, kernelOfLength(150));
    return [...rows, [`Server's peak memory, ${OPEN_KERNELS} kernels open`, `${await server.peakMegabytes()} MB`]];
  } finally {
    server.stop();
  }
}

async function timeFindings(server, document) {
  const samples = [];
  for (let edit = 1; edit <= EDITS; edit++) {
    const text = edit % 2 === 0 ? document.text : document.text.replace('MASK = 128', 'MASK = 64');
    const exchange = () => server.exchange('textDocument/didChange', changeOf(document, text), edit % 2 === 0);
    samples.push(await timeMilliseconds(exchange));
  }
  return samples;
}

async function timeCompletions(server, document) {
  const [before, after] = document.text.split('sumQueue.EnQue(sum);');
  const position = { line: before.split('\n').length - 1, character: '    sumQueue.'.length };
  const samples = [];
  for (let edit = 1; edit <= EDITS; edit++) {
    const published = server.published(document.uri);
    const complete = async () => {
      await server.connection.sendNotification(
        'textDocument/didChange',
        changeOf(document, `${before}sumQueue.${after}`),
      );
      const { items } = await server.connection.sendRequest('textDocument/completion', {
        textDocument: { uri: document.uri },
        position,
      });
      assert.ok(items.some(({ label }) => label === 'EnQue'));
    };
    samples.push(await timeMilliseconds(complete));
    await published;
  }
  return samples;
}

function changeOf(document, text) {
  return { textDocument: { uri: document.uri, version: ++document.version }, contentChanges: [{ text }] };
}

function startServer() {
  const script = `process.on('message', () => process.send(process.resourceUsage().maxRSS)); require(process.argv[1]);`;
  const child = spawn(process.execPath, ['-e', script, path.join(root, 'dist/server.js')], {
    stdio: ['pipe', 'pipe', 'inherit', 'ipc'],
  });
  const connection = createMessageConnection(
    new StreamMessageReader(child.stdout),
    new StreamMessageWriter(child.stdin),
  );
  connection.listen();
  const published = (uri) =>
    new Promise((resolve) => {
      connection.onNotification('textDocument/publishDiagnostics', (result) => result.uri === uri && resolve(result));
    });
  return {
    connection,
    published,
    async exchange(method, parameters, isFaulty) {
      const result = published(parameters.textDocument.uri);
      await connection.sendNotification(method, parameters);
      const rules = (await result).diagnostics.map(({ code }) => code);
      assert.deepEqual(rules, isFaulty ? ['mask-range'] : []);
    },
    async peakMegabytes() {
      child.send('memory');
      const [kibibytes] = await once(child, 'message');
      return Math.round((kibibytes * 1024) / 1e6);
    },
    stop() {
      connection.dispose();
      child.kill();
    },
  };
}

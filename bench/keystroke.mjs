// From an edit to its diagnostics, through the real language server. Each edit plants or mends a bad mask.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from 'vscode-languageserver/node';
import { root } from '../scripts/process.mjs';
import { formatMedian, timeMilliseconds } from './measure.mjs';

const EDITS = 41;

export async function keystroke() {
  const file = path.join(root, 'examples/bad-mask/bad-mask.asc');
  const uri = pathToFileURL(file).href;
  const faulty = readFileSync(file, 'utf8');
  const mended = faulty.replace('MASK = 128', 'MASK = 64');

  const server = spawn(process.execPath, [path.join(root, 'dist/server.js'), '--stdio']);
  const connection = createMessageConnection(
    new StreamMessageReader(server.stdout),
    new StreamMessageWriter(server.stdin),
  );
  connection.listen();
  const exchange = async (method, parameters, isFaulty) => {
    const published = new Promise((resolve) => connection.onNotification('textDocument/publishDiagnostics', resolve));
    await connection.sendNotification(method, parameters);
    assert.equal(
      (await published).diagnostics.some(({ code }) => code === 'mask-range'),
      isFaulty,
    );
  };

  try {
    const first = await timeMilliseconds(async () => {
      await connection.sendRequest('initialize', { processId: process.pid, rootUri: null, capabilities: {} });
      await connection.sendNotification('initialized', {});
      const textDocument = { uri, languageId: 'ascendc', version: 0, text: faulty };
      await exchange('textDocument/didOpen', { textDocument }, true);
    });
    const samples = [];
    for (let version = 1; version <= EDITS; version++) {
      const text = version % 2 === 0 ? faulty : mended;
      const change = { textDocument: { uri, version }, contentChanges: [{ text }] };
      samples.push(await timeMilliseconds(() => exchange('textDocument/didChange', change, text === faulty)));
    }
    return [
      ['Server start to first finding', `${first.toFixed(0)} ms`],
      ['Keystroke to finding', formatMedian(samples)],
    ];
  } finally {
    connection.dispose();
    server.kill();
  }
}

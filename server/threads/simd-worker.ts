/** A helper of `SimdThreads`. */
import { parentPort } from 'node:worker_threads';
import { takeCalls, type HelperMessage } from './simd-calls';

let run: (...values: number[]) => number;

parentPort?.on('message', (message: HelperMessage) => {
  if ('calls' in message) return takeCalls(message, run);
  run = new WebAssembly.Instance(message.module, { machine: { memory: message.memory } }).exports.run as typeof run;
});

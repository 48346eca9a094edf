/** A helper of `SimdThreads`. */
import { parentPort } from 'node:worker_threads';
import { instantiate, type Exported } from '../../emulator/simd/wasm';
import { takeCalls, type HelperMessage } from './simd-calls';

let run: Exported;

parentPort?.on('message', (message: HelperMessage) => {
  if ('calls' in message) return takeCalls(message, run);
  run = instantiate(message.module, message.memory);
});

#!/usr/bin/env node
/**
 * Loads the commands with V8's code cache, since compiling Belay itself is a large part of a short run. V8 caches only
 * the functions that have run, so each of the first few runs adds its own. Without a writable folder there is no cache.
 */
import fs from 'node:fs';
import path from 'node:path';
import { Script } from 'node:vm';
import type * as Commands from './commands';

const LEARNING_RUNS = 6;
/** Each takes a millisecond or more to load. */
const SELDOM_USED = ['node:child_process', 'node:module', 'node:timers/promises', 'node:worker_threads'];
const load: (name: string) => unknown = require;

const bundle = path.join(__dirname, 'commands.js');
const cacheFile = path.join(__dirname, 'commands.cache');
// V8 itself compares little more than the length of the source.
const { mtimeMs, size } = fs.statSync(bundle);
const key = Buffer.from(`${process.version} ${process.arch} ${mtimeMs} ${size}\n`);

/** The file holds the key, one byte that counts the runs it has learnt from, and V8's data. */
function readCache(): Buffer | undefined {
  try {
    const bytes = fs.readFileSync(cacheFile);
    return bytes.subarray(0, key.length).equals(key) ? bytes.subarray(key.length) : undefined;
  } catch {
    return undefined;
  }
}

function canWriteCache(): boolean {
  try {
    fs.accessSync(__dirname, fs.constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

function writeCache(script: Script, runCount: number): void {
  const partial = `${cacheFile}.${process.pid}`;
  try {
    fs.writeFileSync(partial, Buffer.concat([key, Buffer.of(runCount), script.createCachedData()]));
    fs.renameSync(partial, cacheFile);
  } catch {
    fs.rm(partial, () => undefined);
  }
}

function requireLazily(name: string): unknown {
  if (!SELDOM_USED.includes(name)) return load(name);
  return new Proxy({}, { get: (_, member) => Reflect.get(load(name) as object, member) as unknown });
}

const cache = readCache();
const script = new Script(
  `(function(require,module,exports,__filename,__dirname){${fs.readFileSync(bundle, 'utf8')}\n})`,
  {
    filename: bundle,
    cachedData: cache?.subarray(1),
  },
);
const runCount = cache && !script.cachedDataRejected ? cache[0] : 0;
const words = process.argv.slice(2);
const isShortRun = ['check', 'run'].includes(words[0]);
const isLearning = isShortRun && runCount < LEARNING_RUNS && canWriteCache();
const loaded = { exports: {} as typeof Commands };
script.runInThisContext()(requireLazily, loaded, loaded.exports, bundle, __dirname);
// V8 rejects cached code, Node's own too, under other flags than it was written with. So they change last.
if (isShortRun && !isLearning) loaded.exports.tuneEngine(words[0]);
loaded.exports.main(words);
if (isLearning) writeCache(script, runCount + 1);

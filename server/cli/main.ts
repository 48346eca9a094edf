#!/usr/bin/env node
/**
 * Loads the commands with V8's code cache, since compiling Belay itself is a large part of a short run. V8 caches only
 * the functions that have run, so each of the first few runs adds its own. Without a writable folder there is no cache.
 */
import fs from 'node:fs';
import path from 'node:path';
import { Script } from 'node:vm';

const LEARNING_RUNS = 6;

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

function writeCache(script: Script, runCount: number): void {
  const partial = `${cacheFile}.${process.pid}`;
  try {
    fs.accessSync(__dirname, fs.constants.W_OK);
    fs.writeFileSync(partial, Buffer.concat([key, Buffer.of(runCount), script.createCachedData()]));
    fs.renameSync(partial, cacheFile);
  } catch {
    fs.rm(partial, () => undefined);
  }
}

const cache = readCache();
const script = new Script(
  `(function(require,module,exports,__filename,__dirname){${fs.readFileSync(bundle, 'utf8')}\n})`,
  {
    filename: bundle,
    cachedData: cache?.subarray(1),
  },
);
const loaded = { exports: {} };
script.runInThisContext()(require, loaded, loaded.exports, bundle, __dirname);
const runCount = cache && !script.cachedDataRejected ? cache[0] : 0;
if (runCount < LEARNING_RUNS && ['check', 'run'].includes(process.argv[2])) writeCache(script, runCount + 1);

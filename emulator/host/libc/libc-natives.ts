import { joinNatives } from '../../machine/native';
import { bitNatives } from './bits';
import { errnoNatives } from './errno';
import { getoptNatives } from './getopt';
import { heapNatives } from './heap';
import { mathNatives } from './math';
import { parseNumberNatives } from './parse-number';
import { posixFileNatives } from './posix-files';
import { processNatives } from './process';
import { randomNatives } from './random';
import { regexNatives } from './regex';
import { scanNatives } from './scan';
import { stdioNatives } from './stdio';
import { streamNumberNatives } from './stream-numbers';
import { stringNatives } from './strings';
import { threadNatives } from './threads';
import { timeNatives } from './time';

/** The natives behind the prelude and `include/std`. */
export const libcNatives = joinNatives(
  bitNatives,
  errnoNatives,
  getoptNatives,
  heapNatives,
  mathNatives,
  parseNumberNatives,
  posixFileNatives,
  processNatives,
  randomNatives,
  regexNatives,
  scanNatives,
  stdioNatives,
  streamNumberNatives,
  stringNatives,
  threadNatives,
  timeNatives,
);

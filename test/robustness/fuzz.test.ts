/** Damaged copies of our own programs and data. BELAY_FUZZ_RUNS and BELAY_FUZZ_SEED make a longer or different search. */
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parseRankTable } from '../../emulator/collectives/rank-table';
import { readNpy, writeNpyHeader } from '../../emulator/host/direct/npy';
import { InputError } from '../../emulator/host/direct/request';
import { tensorBytes } from '../../emulator/host/operator/data-types';
import { ProjectError } from '../../server/project/project';
import { checkFolder, writeFolder } from '../project/folder';
import { buildSource, checkSource } from '../support/program';

const numRuns = Number(process.env.BELAY_FUZZ_RUNS ?? 150);
const SEARCH = { numRuns, seed: Number(process.env.BELAY_FUZZ_SEED ?? 1), endOnFailure: true };

const PROGRAMS = ['examples', 'test/cpp/programs'].flatMap((folder) =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => /\.(asc|cpp)$/.test(name) && !name.includes('operator'))
    .sort()
    .map((name) => path.join(folder, name)),
);
const INSERTED =
  String.raw`{ } ( ) [ ] < > <<< >>> ; , :: ... * & = " ' /* \ # ## 0 -1 1e999 4294967296 template typename auto
  struct const constexpr void sizeof decltype operator using return this half __global__ __VA_ARGS__ 汉 😀`
    .split(/\s+/)
    .concat('\n#if ', '\n#endif\n', '\n#define ', '\n#include ', '\0');

const edits = fc.array(
  fc.record({
    kind: fc.constantFrom('drop', 'cut', 'insert', 'replace', 'copy', 'rename'),
    at: fc.noBias(fc.nat()),
    from: fc.noBias(fc.nat()),
    token: fc.constantFrom(...INSERTED),
  }),
  { minLength: 1, maxLength: 3 },
);

function tokensOf(text: string): string[] {
  return text.match(/\s*(\w+|[^])/g) ?? [];
}

function damage(text: string, changes): string {
  const tokens = tokensOf(text);
  const words = tokens.filter((token) => /\w/.test(token));
  for (const { kind, at, from, token } of changes) {
    const [index, other] = [at % tokens.length, from % tokens.length];
    if (kind === 'drop') tokens.splice(index, 1);
    else if (kind === 'cut') tokens.splice(index, from % 20);
    else if (kind === 'copy') tokens.splice(index, 0, ...tokens.slice(other, other + 8));
    // One name for another mostly still parses, and so reaches the checker.
    else if (kind === 'rename')
      tokens[tokens.findIndex((each, n) => n >= index && /\w/.test(each))] = ` ${words[from % words.length]}`;
    else tokens.splice(index, kind === 'replace' ? 1 : 0, ` ${token}`);
  }
  return tokens.join('');
}

function expectLocated(text: string): number {
  const findings = checkSource(text);
  const lineCount = text.split(/\r\n?|\n/).length;
  expect(findings.filter(({ file, line }) => file === 'main.asc' && !(line >= 1 && line <= lineCount))).toEqual([]);
  expect(findings.filter(({ file, message }) => file !== 'main.asc' || message.includes('[object'))).toEqual([]);
  return findings.length;
}

it('checks and builds damaged programs, and blames only their own lines', () => {
  let faultyCount = 0;
  const holds = fc.property(fc.noBias(fc.constantFrom(...PROGRAMS)), edits, (file, changes) => {
    const text = damage(readFileSync(file, 'utf8'), changes);
    if (expectLocated(text) > 0) faultyCount++;
    buildSource(text);
  });
  fc.assert(holds, SEARCH);
  expect(faultyCount).toBeGreaterThan(numRuns / 2);
});

it('reports an enum whose base is unknown once, and checks the code that uses it', () => {
  const findings = checkSource(`enum Flag : Byte { A = 1, B = 2 };
constexpr Flag operator|(Flag a, Flag b) { return Flag(int(a) | int(b)); }
int main() { return missing; }`);
  expect(findings.map(({ rule, line }) => `${rule} ${line}`)).toEqual(['type 1', 'type 3']);
});

it('checks every prefix of a kernel, as if it were being typed', () => {
  const text = String.raw`#include "kernel_operator.h"
#define TWICE(x) /* 两倍 */ (2 * \
  (x))
template <typename T> struct Step : AscendC::TPipe { T scale = T(1.5f); };
__global__ __aicore__ void k(GM_ADDR x) {
  Step<half> s; AscendC::TBuf<> b; s.InitBuffer(b, TWICE(128));
  for (auto i : {0, 1}) AscendC::Duplicate(b.Get<half>()[i * 16], s.scale, 16);
}
int main() { [&] { k<<<1, 0, 0>>>((uint8_t*)"a\n"); }(); }`;
  const counts = Array.from({ length: text.length + 1 }, (_, length) => expectLocated(text.slice(0, length)));
  expect(counts.at(-1)).toBe(0);
  expect(counts.filter((count) => count > 0).length).toBeGreaterThan(text.length * 0.8);
});

it('reads a damaged .npy file whole, or names it in an error', () => {
  const sound = Buffer.concat([writeNpyHeader({ typeCode: 0, shape: [2, 3] }), Buffer.alloc(24, 1)]);
  const change = fc.tuple(fc.nat(75), fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from("0129,()>'cT"))));
  const holds = fc.property(fc.array(change, { maxLength: 4 }), fc.nat(400), (changes, length) => {
    const file = Buffer.from(sound).subarray(0, length);
    for (const [at, byte] of changes) file[at] = byte;
    try {
      const { layout, bytes } = readNpy('x.npy', file);
      return bytes.length === tensorBytes(layout.typeCode, layout.shape);
    } catch (error) {
      return error instanceof InputError && error.message.startsWith('x.npy');
    }
  });
  fc.assert(holds, { ...SEARCH, numRuns: 10 * numRuns });
});

it('reads a damaged rank table, or says what is wrong with it', () => {
  const devices = [0, 1].map((id) => ({ device_id: `${id}`, rank_id: `${id}`, device_ip: `192.0.2.${id + 1}` }));
  const sound = {
    status: 'completed',
    version: '1.0',
    server_count: '1',
    server_list: [{ server_id: 's', device: devices }],
  };
  const holds = fc.property(fc.nat(16), fc.jsonValue(), (chosen, replacement) => {
    let count = 0;
    const table = parseRankTable(JSON.stringify(sound, (_, value) => (count++ === chosen ? replacement : value)));
    return 'problem' in table || table.places.every(({ deviceId }) => Number.isInteger(deviceId));
  });
  fc.assert(holds, { ...SEARCH, numRuns: 10 * numRuns });
});

it('finds a project through damaged build files, or names the file at fault', () => {
  const sound = {
    'belay.json': '{ "chip": "Ascend310P3", "defines": ["A=1"], "sources": ["*.asc"], "rules": { "deadlock": "off" } }',
    'CMakeLists.txt': `set(N "a;b")
function(add name)
  if(NOT name STREQUAL "" AND (\${N} MATCHES "^a"))
    add_executable(\${name} main.asc)
  endif()
endfunction()
foreach(x IN LISTS N)
  add(\${x})
  target_compile_definitions(\${x} PRIVATE $<$<BOOL:1>:B=2>)
endforeach()`,
  };
  const holds = fc.property(fc.constantFrom('belay.json', 'CMakeLists.txt'), edits, (name, changes) => {
    const folder = writeFolder({ ...sound, 'main.asc': 'int main() {}', [name]: damage(sound[name], changes) });
    try {
      return checkFolder(folder).every(({ rule }) => rule !== 'not-emulated');
    } catch (error) {
      if (!(error instanceof ProjectError)) throw error;
      return error.message.includes(name);
    }
  });
  fc.assert(holds, SEARCH);
});

import { readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { brief, checkSource, runSource } from '../support/program';

const DECLARATIONS = `struct Tile { int length; void Grow(); private: int secret; }; struct Shape { virtual int Area() = 0; };
void Take(int*); void Pick(long); void Pick(double); void Gone() = delete; template <int N> struct Fixed { static_assert(N > 0); };`;
const inFunction = (statement) =>
  `${DECLARATIONS}\nint Work(Tile tile, const Tile* fixed, int count) {\n${statement}\nreturn 0; }`;

describe('a type error', () => {
  // g++ rejects each first statement and accepts its twin.
  test.each([
    ['tile.lenght = 1;', 'tile.length = 1;', "Did you mean 'length'?"],
    ['fixed.length;', 'fixed->length;', "Did you mean '->'?"],
    ['tile->length;', '(&tile)->length;', "Did you mean '.'?"],
    ['fixed->length = 1;', 'count = fixed->length;', 'const'],
    ['fixed->Grow();', 'tile.Grow();', "cannot be called on 'const Tile'"],
    ['count = tile.secret;', 'count = tile.length;', 'private'],
    ['Take(count);', 'Take(&count);', "must be 'int*', but is 'int'"],
    ['Take();', 'Take(nullptr);', 'is given 0'],
    ['Pick(count);', 'Pick(1L);', 'ambiguous'],
    ['Gone();', ';', 'deleted'],
    ['Shape shape;', 'Shape* shape;', 'pure virtual'],
    ['int count2[2] = {1, 2, 3};', 'int count2[2] = {1, 2};', 'Too many values'],
    ['Fixed<count> other;', 'Fixed<1> other;', 'must be a constant'],
    ['count = tile + 1;', 'count = count + 1;', "'+' cannot be applied"],
    ['count = 1.5 % 2;', 'count = 15 % 2;', "'%' cannot be applied"],
    ['[] { return count; };', '[count] { return count; };', 'not captured'],
    ['static_cast<float*>(&count);', 'reinterpret_cast<float*>(&count);', 'cannot be cast'],
    ['return;', 'return 1;', 'must return a value'],
    ['break;', 'for (;;) break;', 'not inside a loop'],
    ['switch (count) { case 1: case 1:; }', 'switch (count) { case 1: case 2:; }', 'already has a case'],
  ])('is found in %s', (faulty, twin, words) => {
    const findings = checkSource(inFunction(faulty));
    expect(brief(findings)).toEqual(['type@4']);
    expect(findings[0].message).toContain(words);
    expect(checkSource(inFunction(twin))).toEqual([]);
  });

  test('has no echo where the faulty name is used', () => {
    expect(brief(checkSource(inFunction('Tlie other;\nother.length = other.Grow();\nTake(1.5);')))).toEqual([
      'type@4',
      'type@6',
    ]);
  });
});

test('a macro that is given too few arguments is located', () => {
  expect(brief(checkSource('#define ADD(a, b) a + b\nint sum = ADD(1);'))).toEqual(['syntax@2']);
});

test('a run that stops at code which depends on a gap is shown the gap', () => {
  const [finding] = runSource('#include <arm_neon.h>\nint main() {\nreturn vget_lane(0); }').findings;
  expect(finding).toMatchObject({ rule: 'not-emulated', line: 3, related: [{ line: 1 }] });
});

test.each(['language-templates', 'language-lambdas', 'library-maps'])(
  '%s with shuffled words draws only located findings',
  (name) => {
    const words = readFileSync(path.join(__dirname, 'programs', `${name}.cpp`), 'utf8').split(/\b/);
    let seed = 1;
    const anyIndex = () => (seed = (seed * 48271) % 2147483647) % words.length;
    const findings = Array.from({ length: 15 }, () =>
      checkSource(words.with(anyIndex(), words[anyIndex()]).with(anyIndex(), '').join('')),
    ).flat();
    expect(findings.length).toBeGreaterThan(0);
    expect(findings.filter(({ file, line }) => !file.endsWith('main.asc') || line < 1)).toEqual([]);
  },
);

test("a macro of a missing toolkit header may take statements, and draws only the header's finding", () => {
  const call = 'GUARD(n > 0, do { n++; } while (0),\nreturn 1);';
  expect(brief(checkSource(`#include "aclnn_util.h"\nint f(int n) {\n${call}\nreturn 0 }`))).toEqual([
    'not-emulated@1',
    'syntax@5',
  ]);
});

test('an alias may define a class with a base', () => {
  const source = `struct Base { int a = 3; };
template <class T> struct Outer { using Data = struct _ : public T { int b = 4; }; };
int main() { Outer<Base>::Data data; return data.a * data.b; }`;
  expect(runSource(source)).toMatchObject({ exitCode: 12, findings: [] });
});

test("tiling code may rely on the names that the toolkit's headers leak", () => {
  const source = `#include "platform/platform_info.h"\n#include "opdev/op_log.h"
int main() { map<string, vector<int>> table{{"a", {1, 2}}}; int n = 0; OP_CHECK(table["a"].size() == 3, n = 7, return n); }`;
  expect(runSource(source)).toMatchObject({ exitCode: 7, findings: [] });
});

test('a detector that a macro declares rejects a type without a finding', () => {
  const source = `#include <utility>
#define DETECT(Name) template <class T> struct Has { \\
  template <class C> static auto test(int) -> decltype(std::declval<typename C::Name>(), char()); \\
  template <class C> static long test(...); static constexpr int size = sizeof(test<T>(0)); };
DETECT(Inner)
struct With { struct Inner {}; }; struct Without {};
int main() { return 10 * Has<With>::size + Has<Without>::size; }`;
  expect(runSource(source)).toMatchObject({ exitCode: 18, findings: [] });
});

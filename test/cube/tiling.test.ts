/** The host's tilings are held to the constraints on the manual's page for TCubeTiling. */
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { runSource } from '../support/program';

// prettier-ignore
const FIELDS = [
  'usedCoreNum', 'singleCoreM', 'singleCoreN', 'singleCoreK', 'baseM', 'baseN', 'baseK', 'depthA1', 'depthB1', 'stepM',
  'stepKa', 'dbL0A', 'dbL0B', 'iterateOrder',
] as const;
type Tiling = Record<(typeof FIELDS)[number] | 'status', number>;

/** Each set-up is a few calls on `api`. */
function tilings(setUps: readonly string[]): Tiling[] {
  const { stdout, findings } = runSource({
    'main.cpp': `#include <cstdio>
      #include "tiling/tiling_api.h"
      using namespace matmul_tiling;
      void print(MultiCoreMatmulTiling& api) {
        optiling::TCubeTiling t;
        printf("%d", int(api.GetTiling(t)));
        ${FIELDS.map((field) => `printf(" %d", t.get_${field}());`).join('')}
        printf("\\n");
      }
      MultiCoreMatmulTiling make(DataType type, int m, int n, int k, int cores) {
        MultiCoreMatmulTiling api(*platform_ascendc::PlatformAscendCManager::GetInstance());
        api.SetAType(TPosition::GM, CubeFormat::ND, type); api.SetBType(TPosition::GM, CubeFormat::ND, type);
        api.SetOrgShape(m, n, k); api.SetShape(m, n, k); api.SetDim(cores);
        return api;
      }
      int main() { ${setUps.map((setUp) => `{ auto api = ${setUp}; print(api); }`).join('\n')} }`,
  });
  expect(findings).toEqual([]);
  const lines = stdout.trim().split('\n');
  return lines.map(
    (line) =>
      Object.fromEntries(
        line.split(' ').map((value, index) => [['status', ...FIELDS][index], Number(value)]),
      ) as Tiling,
  );
}

describe('MultiCoreMatmulTiling', () => {
  it('covers any shape with blocks that fit the memories of A2', () => {
    const side = fc.oneof(fc.integer({ min: 1, max: 70 }), fc.integer({ min: 1, max: 9000 }));
    const type = fc.constantFrom(['DT_INT8', 1] as const, ['DT_FLOAT16', 2] as const, ['DT_FLOAT', 4] as const);
    const shapes = fc.sample(fc.tuple(type, side, side, side, fc.integer({ min: 1, max: 48 })), {
      seed: 3,
      numRuns: 150,
    });
    tilings(shapes.map(([[name], ...sizes]) => `make(DataType::${name}, ${sizes.join()})`)).forEach((t, index) => {
      const [[, bytes], m, n, k, cores] = shapes[index];
      expect(t).toMatchObject({
        status: 0,
        singleCoreK: k,
        usedCoreNum: Math.ceil(m / t.singleCoreM) * Math.ceil(n / t.singleCoreN),
      });
      expect(t.usedCoreNum).toBeLessThanOrEqual(cores);
      expect([t.baseM % 16, t.baseN % 16, t.baseK % Math.max(16, 32 / bytes)]).toEqual([0, 0, 0]);
      expect(Math.max(t.baseM * t.dbL0A, t.baseN * t.dbL0B) * t.baseK * bytes).toBeLessThanOrEqual(64 << 10);
      expect(t.baseM * t.baseN * 4).toBeLessThanOrEqual(128 << 10);
      expect((t.baseM * t.depthA1 + t.baseN * t.depthB1) * t.baseK * bytes).toBeLessThanOrEqual(512 << 10);
      expect([1, 2]).toContain(t.depthA1 / (t.stepM * t.stepKa));
    });
  });

  it('keeps to what the caller fixes, and fails where nothing fits', () => {
    const half = 'make(DataType::DT_FLOAT16, 1024, 640, 256, ';
    expect(
      tilings([
        `${half}2); api.SetFixSplit(256, 128, -1); api.SetTraverse(MatrixTraverse::FIRSTN)`,
        `${half}8); api.SetSingleShape(256, 320, -1)`,
        `${half}3); api.SetSingleShape(256, 320, -1)`,
        `${half}2); api.SetFixSplit(256, 144, -1)`,
        'make(DataType::DT_FLOAT16, 16, 16, 4096, 4); api.EnableMultiCoreSplitK(true)',
        'make(DataType::DT_FLOAT16, 0, 16, 16, 1)',
      ]),
    ).toMatchObject([
      { status: 0, usedCoreNum: 2, singleCoreM: 512, singleCoreN: 640, baseM: 256, baseN: 128, iterateOrder: 1 },
      { status: 0, usedCoreNum: 8, singleCoreM: 256, singleCoreN: 320 },
      { status: 0, usedCoreNum: 3, singleCoreM: 256, singleCoreN: 320 },
      { status: -1 },
      { status: 0, usedCoreNum: 4, singleCoreK: 1024 },
      { status: -1 },
    ]);
  });
});

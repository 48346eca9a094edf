/** Expected values are the textbook product. */
import { describe, expect, it } from 'vitest';
import { range } from '../device/kernel';
import { foundInCube, listed, pattern, product, rowMajor, shownByCube, transpose, type Matrix } from './cube';

const [M, N, K] = [20, 40, 24];
const AB = product(rowMajor(1, K), rowMajor(2, N), K);
const CLIENT = { isClient: true };

/** `mm` is ready for A of M x K and B of K x N. */
function setUp(types = 'InGm<half>, InGm<half>, InGm<float>', tweak = ''): string {
  return `Matmul<${types}> mm; TCubeTiling t = tilingOf(${M}, ${N}, ${K}); ${tweak}
    REGIST_MATMUL_OBJ(&pipe, GetSysWorkSpacePtr(), mm, &t);
    using In = decltype(mm)::SrcAT; using Out = decltype(mm)::DstT;
    auto a = pattern<In>(gm, 2048, 1), b = pattern<In>(gm, 2048, 2); auto c = room<Out>(gm, 4096);
    mm.SetTensorA(a); mm.SetTensorB(b);\n`;
}
const TO_UB = 'InGm<half>, InGm<half>, MatmulType<TPosition::VECIN, CubeFormat::ND, float>';
const ALL = `mm.IterateAll(c); mm.End(); show(c, ${M * N});`;

function block(top: number, left: number): number[] {
  return listed(Math.min(16, M - top), Math.min(16, N - left), (row, column) => AB(top + row, left + column));
}

describe('IterateAll', () => {
  it.each([
    ['for a vector core', CLIENT],
    ['on a cube core alone', { defines: ['ASCENDC_CUBE_ONLY'] }],
    ['on 310P', { chip: 'Ascend310P3' }],
  ])('multiplies %s', (_, options) => {
    expect(shownByCube(setUp() + ALL, options)).toEqual([listed(M, N, AB)]);
  });

  it('transposes both matrices, adds a bias, and works on part of larger ones', () => {
    const body = `mm.SetOrgShape(32, 48, 40); mm.SetTail(7, 9, 11); mm.SetTensorA(a, true); mm.SetTensorB(b, true);
      mm.SetBias(pattern<float>(gm, 16, 3)); mm.IterateAll(c); show(c, 7 * 48);`;
    const part = product(transpose(rowMajor(1, 32)), transpose(rowMajor(2, 40)), 11);
    const expected = listed(7, 48, (row, column) => (column < 9 ? part(row, column) + pattern(3)(column) : 0));
    expect(shownByCube(setUp(undefined, 't.isBias = 1;') + body, CLIENT)).toEqual([expected]);
  });

  it('reads and writes NZ', () => {
    const nz =
      (seed: number, height: number): Matrix =>
      (row, column) =>
        pattern(seed)((column >> 4) * height * 16 + row * 16 + (column % 16));
    const types = 'InGm<half, CubeFormat::NZ>, InGm<half, CubeFormat::NZ>, InGm<float, CubeFormat::NZ>';
    const [values] = shownByCube(
      `${setUp(types, 't = tilingOf(16, 32, 48);')} mm.IterateAll(c); show(c, 512);`,
      CLIENT,
    );
    const c = product(nz(1, 16), nz(2, 48), 48);
    expect(values).toEqual([...listed(16, 16, c), ...listed(16, 16, (row, column) => c(row, column + 16))]);
  });

  it('adds atomically', () => {
    const [values] = shownByCube(
      `${setUp()} mm.IterateAll(c); mm.SetTensorA(a); mm.IterateAll(c, 1); show(c, ${M * N});`,
      CLIENT,
    );
    expect(values).toEqual(listed(M, N, (row, column) => 2 * AB(row, column)));
  });

  it('dequantises int8_t by a scalar, or by a scale for each column', () => {
    const body = `auto scales = room<uint64_t>(gm, ${N}); for (int i = 0; i < ${N}; i++) scales.SetValue(i, 0x3f800000 - (i % 3 << 23));
      mm.SetQuantScalar(0x3f000000); ${ALL} mm.SetQuantVector(scales); ${ALL}`;
    expect(shownByCube(setUp('InGm<int8_t>, InGm<int8_t>, InGm<half>') + body, CLIENT)).toEqual([
      listed(M, N, (row, column) => AB(row, column) / 2),
      listed(M, N, (row, column) => AB(row, column) / 2 ** (column % 3)),
    ]);
  });

  it('takes a matrix from UB at once, so that the buffer can be reused', () => {
    const types = 'MatmulType<TPosition::VECOUT, CubeFormat::ND, half>, InGm<half>, InGm<float>';
    const body = `auto x = blank<half>(${M * K}); DataCopy(x, a, ${M * K}); wait(); mm.SetTensorA(x); Duplicate(x, half(0), ${M * K});`;
    expect(shownByCube(setUp(types) + body + ALL, CLIENT)).toEqual([listed(M, N, AB)]);
  });

  it('needs no tiling at run time when the configuration fixes the shapes', () => {
    const declarations = `constexpr auto CONFIG = GetMatmulApiTiling<InGm<half>, InGm<half>, InGm<float>, InGm<float>>(
      GetMMConfig<MatmulConfigMode::CONFIG_MDL>(MatmulShapeParams{${M}, ${N}, ${K}, 16, 16, 16}));`;
    const body = setUp('InGm<half>, InGm<half>, InGm<float>, InGm<float>, CONFIG').replace(
      '&t)',
      '(TCubeTiling*)nullptr)',
    );
    expect(shownByCube(body + ALL, { ...CLIENT, declarations })).toEqual([listed(M, N, AB)]);
  });
});

describe('Iterate', () => {
  const take = (sync: boolean): string => `auto x = blank<float>(256);
    while (mm.Iterate<${sync}>()) { mm.GetTensorC<${sync}>(x, 0, true); auto at = mm.GetOffsetC(); show(x, at.height * at.width); }`;
  const M_FIRST = [0, 16, 32].flatMap((left) => [block(0, left), block(16, left)]);

  it.each([
    ['down the columns', '', M_FIRST],
    ['along the rows', 't.iterateOrder = 1;', [0, 16].flatMap((top) => [0, 16, 32].map((left) => block(top, left)))],
    ['in bands of stepN', 't.stepN = 2;', [0, 2, 1, 3, 4, 5].map((index) => M_FIRST[index])],
  ])('walks the base blocks %s', (_, tweak, blocks) => {
    expect(shownByCube(setUp(TO_UB, tweak) + take(true), CLIENT)).toEqual(blocks);
  });

  it('gives the same blocks asynchronously, and leaves them in the workspace', () => {
    const body = `${setUp(TO_UB)} mm.SetWorkspace(c); ${take(false)} show(c[512], 256);`;
    expect(shownByCube(body, CLIENT)).toEqual([...M_FIRST, block(0, 16)]);
  });

  it('puts each block in its place in GM', () => {
    expect(shownByCube(`${setUp()} while (mm.Iterate()) mm.GetTensorC(c); show(c, ${M * N});`, CLIENT)).toEqual([
      listed(M, N, AB),
    ]);
  });

  it('sums over parts of K', () => {
    const body = `mm.SetTail(16, 16, 8); mm.Iterate(); mm.SetTensorA(a[8]); mm.SetTensorB(b[8 * ${N}]); mm.SetTail(16, 16, 16);
      mm.Iterate(true); mm.GetTensorC(c, 0, true); show(c, 256);`;
    expect(shownByCube(setUp() + body, CLIENT)).toEqual([block(0, 0)]);
  });
});

describe('batches', () => {
  const typesOf = (input: string, output: string): string =>
    `InGm<half, CubeFormat::ND, LayoutMode::${input}>, InGm<half, CubeFormat::ND, LayoutMode::${input}>, InGm<float, CubeFormat::ND, LayoutMode::${output}>`;
  const normal = setUp(typesOf('NORMAL', 'NORMAL'), 't = tilingOf(3, 5, 4);');
  const nth = (indexA: number, indexB: number): number[] =>
    listed(3, 5, product(rowMajor(1, 4, 12 * indexA), rowMajor(2, 5, 20 * indexB), 4));

  it('broadcasts the smaller batch', () => {
    const [values] = shownByCube(`${normal} mm.IterateBatch(c, 4, 2, false); show(c, 60);`, CLIENT);
    expect(values).toEqual(range(4).flatMap((index) => nth(index, index >> 1)));
  });

  it('runs several batches into the workspace', () => {
    const body = `mm.SetWorkspace(c); mm.IterateNBatch<false>(2, 2, 2, false);
      for (int i = 0; i < 2; i++) show(mm.GetBatchTensorC<false>(2, 2), 30);`;
    expect(shownByCube(normal + body, CLIENT)).toEqual(
      [0, 2].map((first) => [...nth(first, first), ...nth(first + 1, first + 1)]),
    );
  });

  it('multiplies the heads of BSNGD, as attention does', () => {
    const tweak = `t = tilingOf(3, 5, 4); t.ALayoutInfoB = t.BLayoutInfoB = t.ALayoutInfoG = t.BLayoutInfoG = t.CLayoutInfoG = 1;
      t.ALayoutInfoN = t.BLayoutInfoN = 2; t.ALayoutInfoS = 3; t.BLayoutInfoS = 5; t.ALayoutInfoD = t.BLayoutInfoD = 4;`;
    const body = `${setUp(typesOf('BSNGD', 'BNGS1S2'), tweak)} mm.SetTensorB(b, true); mm.IterateBatch(c, 2, 2, false); show(c, 30);`;
    const head = (index: number): number[] =>
      listed(3, 5, product(rowMajor(1, 8, 4 * index), transpose(rowMajor(2, 8, 4 * index)), 4));
    expect(shownByCube(body, CLIENT)).toEqual([[...head(0), ...head(1)]]);
  });
});

describe('rules', () => {
  it.each([
    [
      'a base block that fills L0C',
      setUp(undefined, 't.baseM = 128; t.baseN = 256;') + 'mm.SetTail(128, 256, 0); mm.Iterate();',
      [],
    ],
    [
      'a larger one',
      setUp(undefined, 't.baseM = 144; t.baseN = 256;') + 'mm.SetTail(144, 256, 0); mm.Iterate();',
      ['matmul-misuse@6'],
    ],
    ['a tiling of zeros', setUp(undefined, 't = {};') + 'mm.IterateAll(c);', ['matmul-misuse@6']],
    ['no right matrix', setUp().replace('mm.SetTensorB(b);', '') + 'mm.IterateAll(c);', ['matmul-misuse@6']],
    ['no tiling', setUp().replace(', &t)', ')') + 'mm.IterateAll(c);', ['matmul-misuse@6']],
    ['a tiling from Init', setUp().replace(', &t)', ')') + 'mm.Init(&t); mm.IterateAll(c);', []],
    ['GetTensorC before Iterate', setUp() + 'mm.GetTensorC(c);', ['matmul-misuse@6']],
    [
      'no workspace',
      setUp(TO_UB) + 'mm.Iterate<false>(); mm.GetTensorC<false>(blank<float>(256));',
      ['matmul-misuse@6'],
    ],
    ['a result that just fits', setUp() + `mm.IterateAll(global<float>(gm)[16384 - ${M * N}]);`, []],
    ['one that does not', setUp() + `mm.IterateAll(global<float>(gm)[16385 - ${M * N}]);`, ['out-of-bounds@6']],
    [
      'a result read too early',
      setUp() + 'mm.IterateAll<false>(c, 0, false, true); DataCopy(blank<float>(8), c, 8);',
      ['pipe-race@6'],
    ],
    [
      'one that is waited for',
      setUp() + 'mm.IterateAll<false>(c, 0, false, true); mm.WaitIterateAll(); DataCopy(blank<float>(8), c, 8);',
      [],
    ],
  ])('%s', (_, body, findings) => {
    expect(foundInCube(body, CLIENT)).toEqual(findings);
  });
});

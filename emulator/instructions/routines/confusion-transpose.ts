/** ConfusionTranspose, which rearranges the heads of an attention layer. Its sizes are [batches, heads, rows, depth]. */
import { message } from '../../message';
import { defineApis } from '../api';
import { roundUp } from '../hardware';
import { A2_AND_310P, MOVABLE } from './chips';
import { moves, routine } from './routine';

const APIS = defineApis({
  ConfusionTranspose: {
    summary: 'Swaps, splits or joins the axes of a tensor in the NZ format, or transposes a matrix.',
    chips: A2_AND_310P,
    types: MOVABLE,
  },
});

const FRACTAL = 16;
/** `TRANSPOSE_ND2ND_ONLY`, for which the first two sizes are those of the matrix. */
const PLAIN = 7;

type Sizes = Readonly<Record<'type' | 'batches' | 'heads' | 'rows' | 'depth', number>>;

/** How one batch lies in memory. */
interface Layout {
  readonly size: number;
  at(head: number, row: number, column: number): number;
}

function nzIndex(row: number, column: number, height: number): number {
  return (Math.floor(column / FRACTAL) * height + row) * FRACTAL + (column % FRACTAL);
}

/** The source's and the destination's, for the values 1 to 6 of `TransposeType`. */
function layoutsOf({ type, heads, rows, depth }: Sizes): readonly [Layout, Layout] {
  const [height, width, headCount, joinedWidth] = [rows, depth, heads, heads * depth].map((size) =>
    roundUp(size, FRACTAL),
  );
  const size = heads * height * width;
  const splitNz: Layout = { size, at: (n, s, d) => n * height * width + nzIndex(s, d, height) };
  const splitNd: Layout = { size, at: (n, s, d) => (n * height + s) * width + d };
  const swappedNd: Layout = { size, at: (n, s, d) => (s * heads + n) * width + d };
  const swappedNz: Layout = {
    size: height * width * headCount,
    at: (n, s, d) => s * width * headCount + nzIndex(n, d, headCount),
  };
  const joinedNz: Layout = { size: height * joinedWidth, at: (n, s, d) => nzIndex(s, n * depth + d, height) };
  const joinedNd: Layout = { size: height * joinedWidth, at: (n, s, d) => s * joinedWidth + n * depth + d };
  const pairs = [
    [splitNz, swappedNd],
    [splitNz, swappedNz],
    [joinedNz, splitNz],
    [joinedNz, splitNd],
    [splitNz, joinedNd],
    [splitNz, joinedNz],
  ] as const;
  return pairs[type - 1];
}

export const confusionTranspose = routine({
  api: APIS.ConfusionTranspose,
  parameters: ['dst', 'src', 'tmp', 'type', 'batches', 'heads', 'rows', 'depth'],
  problem: ({ values: { type } }) =>
    type >= 1 && type <= PLAIN
      ? undefined
      : message`ConfusionTranspose takes the types TRANSPOSE_NZ2ND_0213 to TRANSPOSE_ND2ND_ONLY, and no other.`,
  uses({ values, types }) {
    const [from, to] = values.type === PLAIN ? [values.heads, values.heads] : layoutsOf(values).map(({ size }) => size);
    return moves(types.dst, values.batches * to, values.batches * from);
  },
  compute({ dst, src }, { values }) {
    const { type, batches, heads, rows, depth } = values;
    if (type === PLAIN) return src.forEach((value, i) => (dst[(i % heads) * batches + Math.floor(i / heads)] = value));
    const [from, to] = layoutsOf(values);
    for (let i = 0; i < batches * heads * rows; i++) {
      const [batch, head, row] = [Math.floor(i / rows / heads), Math.floor(i / rows) % heads, i % rows];
      for (let column = 0; column < depth; column++) {
        dst[batch * to.size + to.at(head, row, column)] = src[batch * from.size + from.at(head, row, column)];
      }
    }
  },
});

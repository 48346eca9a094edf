/** The routines of basic/sort.h, and TopK. Records are moved as raw words as wide as a score. */
import type { Chip } from '../../machine/chips';
import { message, type Message } from '../../message';
import { HALF_VALUES } from '../../numbers/float16';
import { defineApis, type Api, type Architecture } from '../api';
import { INT32, rawTypeOf, type ElementType } from '../element-types';
import { MAX_REPEATS, roundUp } from '../hardware';
import { A2_AND_310B, FLOATS, NOT_910 } from './chips';
import { matrix, moves, perBlock, reads, routine, rowOf, writes, type Routine, type TensorUse } from './routine';

const PROPOSAL_CHIPS: readonly Architecture[] = ['910', '310P'];
const ON_PROPOSALS = { chips: PROPOSAL_CHIPS, types: FLOATS, typesOn: { '910': 'half' } };

const APIS = defineApis({
  Sort32: { summary: 'Sorts each 32 scores, with their indices, into records.', chips: A2_AND_310B, types: FLOATS },
  MrgSort: { summary: 'Merges up to four sorted lists of records.', chips: A2_AND_310B, types: FLOATS },
  RpSort16: { summary: 'Sorts each 16 region proposals by score.', ...ON_PROPOSALS },
  MrgSort4: { summary: 'Merges up to four sorted lists of region proposals.', ...ON_PROPOSALS },
  ProposalConcat: { summary: 'Writes elements to one field of region proposals.', ...ON_PROPOSALS },
  ProposalExtract: { summary: 'Reads one field of region proposals.', ...ON_PROPOSALS },
  Sort: { summary: 'Sorts scores with their indices into records, in groups or as a whole.', types: FLOATS },
  Extract: { summary: 'Splits sorted records into scores and indices.', types: FLOATS },
  TopK: {
    summary: 'Finds the k largest or smallest elements of each row, with their indices.',
    chips: NOT_910,
    types: FLOATS,
  },
});

const PROPOSAL_FIELDS = 8;
const PROPOSALS_PER_REPEAT = 16;
const LAST_FIELD = 5;

interface RecordLayout {
  readonly isProposal: boolean;
  readonly word: ElementType;
  readonly words: number;
  readonly score: number;
  /** The words of the 32-bit index, low first. */
  readonly index: readonly number[];
  readonly perRepeat: number;
}

function layoutOf(type: ElementType, chip: Chip): RecordLayout {
  const word = rawTypeOf(type);
  const isHalf = type.bits === 16;
  return PROPOSAL_CHIPS.includes(chip.architecture)
    ? {
        isProposal: true,
        word,
        words: PROPOSAL_FIELDS,
        score: 4,
        index: isHalf ? [1, 5] : [5],
        perRepeat: PROPOSALS_PER_REPEAT,
      }
    : { isProposal: false, word, words: isHalf ? 4 : 2, score: 0, index: isHalf ? [2, 3] : [1], perRepeat: 32 };
}

const floatBits = new Int32Array(1);
const floatValue = new Float32Array(floatBits.buffer);

/** NaN, and what holds no data, sorts last. */
function scoreOf(records: Float64Array, record: number, { word, words, score }: RecordLayout): number {
  const bits = records[record * words + score];
  floatBits[0] = bits;
  const value = word.bits === 16 ? HALF_VALUES[bits & 0xffff] : floatValue[0];
  return Number.isNaN(bits + value) ? -Infinity : value;
}

/** The positions of the scores from the largest down. Equal ones keep their order. */
function ranking(count: number, scoreAt: (position: number) => number): number[] {
  const scores = Array.from({ length: count }, (_, position) => scoreAt(position));
  return [...scores.keys()].sort((left, right) => scores[right] - scores[left] || left - right);
}

function repeatProblem({ name }: Api, repeats: number): Message | undefined {
  if (repeats >= 0 && repeats <= MAX_REPEATS) return undefined;
  return message`${name} is given ${repeats} repeats, but takes 0 to 255. Split the call.`;
}

function sort(api: Api): Routine {
  return routine({
    api,
    parameters: ['dst', 'src', 'indices', 'tmp', 'repeats', 'isWhole'],
    keepsMask: api !== APIS.Sort,
    problem: ({ values }) => repeatProblem(api, values.repeats),
    uses({ values, types, chip }) {
      const { isProposal, word, words, index, perRepeat } = layoutOf(types.dst, chip);
      const count = values.repeats * perRepeat;
      return {
        ...moves(word, count * words, isProposal ? count * words : count),
        indices: reads(count * index.length, word),
      };
    },
    compute({ dst, src, indices }, { values, types, tensors, chip }) {
      const layout = layoutOf(types.dst, chip);
      const { isProposal, words, index, perRepeat } = layout;
      const count = values.repeats * perRepeat;
      const records = isProposal ? src : new Float64Array(dst.length);
      for (let record = 0; record < count; record++) {
        if (!isProposal) records[record * words] = src[record];
        if (!tensors.has('indices')) continue;
        index.forEach((field, part) => (records[record * words + field] = indices[record * index.length + part]));
      }
      const size = values.isWhole ? count : perRepeat;
      for (let first = 0; first < count; first += size) {
        ranking(size, (position) => scoreOf(records, first + position, layout)).forEach((position, rank) =>
          dst.set(rowOf(records, first + position, words), (first + rank) * words),
        );
      }
    },
  });
}

const LISTS = ['src1', 'src2', 'src3', 'src4'] as const;
const LENGTHS = ['length1', 'length2', 'length3', 'length4'] as const;

function listLengths(values: Readonly<Record<(typeof LENGTHS)[number] | 'validBits', number>>): number[] {
  return LENGTHS.map((name, list) => ((values.validBits >> list) & 1 ? values[name] : 0));
}

function merge(api: Api): Routine {
  return routine({
    api,
    parameters: ['dst', ...LISTS, ...LENGTHS, 'stopsWhenExhausted', 'validBits', 'repeats'],
    keepsMask: true,
    uses({ values, types, chip }) {
      const { word, words } = layoutOf(types.dst, chip);
      const alignBytes = (words * word.bits) / 8;
      const lengths = listLengths(values);
      const total = lengths.reduce((sum, length) => sum + length) * words;
      const uses: Record<string, TensorUse> = {
        dst: { ...writes(values.repeats * total, word), alignBytes, isUpperBound: values.stopsWhenExhausted !== 0 },
      };
      lengths.forEach((length, list) => {
        if (length > 0)
          uses[LISTS[list]] = { ...reads(matrix(values.repeats, length * words, total), word), alignBytes };
      });
      return uses;
    },
    compute(elements, { values, types, chip }) {
      const layout = layoutOf(types.dst, chip);
      const lengths = listLengths(values);
      const lists = LISTS.map((name) => elements[name]);
      const taken = [0, 0, 0, 0];
      let writtenCount = 0;
      for (let repeat = 0; repeat < values.repeats; repeat++) {
        taken.fill(0);
        for (;;) {
          let best = -1;
          let bestScore = 0;
          for (let list = 0; list < lists.length; list++) {
            if (taken[list] === lengths[list]) continue;
            const score = scoreOf(lists[list], repeat * lengths[list] + taken[list], layout);
            if (best < 0 || score > bestScore) [best, bestScore] = [list, score];
          }
          if (best < 0) break;
          elements.dst.set(rowOf(lists[best], repeat * lengths[best] + taken[best]++, layout.words), writtenCount);
          writtenCount += layout.words;
          if (values.stopsWhenExhausted && taken[best] === lengths[best]) break;
        }
      }
      return { writtenCount, results: taken };
    },
  });
}

function proposalField(api: Api): Routine {
  return routine({
    api,
    parameters: ['dst', 'src', 'repeats', 'field'],
    keepsMask: true,
    problem: ({ values: { repeats, field } }) =>
      field < 0 || field > LAST_FIELD
        ? message`A region proposal has no field ${field}. Use 0 to 3 for the corners, 4 for the score or 5 for the label.`
        : repeatProblem(api, repeats),
    uses({ values, types }) {
      const rows = values.repeats * PROPOSALS_PER_REPEAT;
      const fields = { rows, stride: PROPOSAL_FIELDS, runs: [values.field, 1] };
      return api === APIS.ProposalConcat ? moves(types.dst, fields, rows) : moves(types.dst, rows, fields);
    },
    compute: ({ dst, src }) => dst.set(src),
  });
}

const extract = routine({
  api: APIS.Extract,
  parameters: ['dst', 'indices', 'src', 'repeats'],
  uses({ values, types, chip }) {
    const { word, words, index, perRepeat } = layoutOf(types.dst, chip);
    const count = values.repeats * perRepeat;
    return { ...moves(word, count, count * words), indices: writes(count * index.length, word) };
  },
  compute({ dst, indices, src }, { types, chip }) {
    const { words, score, index } = layoutOf(types.dst, chip);
    for (let i = 0; i < dst.length; i++) dst[i] = src[i * words + score];
    for (let i = 0; i < indices.length; i++)
      indices[i] = src[Math.floor(i / index.length) * words + index[i % index.length]];
  },
});

const topK = routine({
  api: APIS.TopK,
  // prettier-ignore
  parameters: [
    'dst', 'dstIndex', 'src', 'srcIndex', 'finish', 'tmp', 'k', 'rows', 'stride', 'columns', 'isLargest', 'hasIndex',
    'hasFinish', 'isSmall',
  ],
  problem({ values: { k, stride, columns } }) {
    if (stride % 32 !== 0) return message`The rows of TopK are ${stride} elements apart, which is no multiple of 32.`;
    if (k < 1 || k > columns) return message`The k of TopK is ${k}, but must be 1 to the row's length, ${columns}.`;
    return undefined;
  },
  uses({ values: { k, rows, stride, columns, hasIndex, hasFinish, isSmall }, types }) {
    const results = (type: ElementType): TensorUse => writes(matrix(rows, k, isSmall ? k : roundUp(k, perBlock(type))));
    return {
      dst: results(types.dst),
      dstIndex: results(INT32),
      src: reads(matrix(rows, columns, stride)),
      srcIndex: hasIndex ? reads(matrix(isSmall ? rows : 1, columns, stride)) : undefined,
      finish: hasFinish ? reads(rows) : undefined,
    };
  },
  compute({ dst, dstIndex, src, srcIndex, finish }, { values: { k, rows, columns, isLargest, hasIndex, isSmall } }) {
    for (let row = 0; row < rows; row++) {
      const scores = rowOf(src, row, columns);
      const order = ranking(columns, (i) => (Number.isNaN(scores[i]) ? -Infinity : isLargest ? scores[i] : -scores[i]));
      order.slice(0, k).forEach((position, rank) => {
        dst[row * k + rank] = scores[position];
        const index = hasIndex ? srcIndex[(isSmall ? row * columns : 0) + position] : position;
        dstIndex[row * k + rank] = finish[row] ? columns : index;
      });
    }
  },
});

export const SORT_ROUTINES: readonly Routine[] = [
  ...[APIS.Sort32, APIS.RpSort16, APIS.Sort].map(sort),
  ...[APIS.MrgSort, APIS.MrgSort4].map(merge),
  ...[APIS.ProposalConcat, APIS.ProposalExtract].map(proposalField),
  extract,
  topK,
];

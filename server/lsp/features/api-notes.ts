/** What the API table and the headers say about one of Belay's functions, as Markdown. */
import { isUserCode } from '../../../emulator/compiler/source';
import type { Api } from '../../../emulator/instructions/api';
import { API_TABLE } from '../../../emulator/instructions/api-table';
import { type Chip, CHIPS } from '../../../emulator/machine/chips';
import { formatMessage, type Message, message, translate, translated } from '../../../emulator/message';
import type { CodeSymbol } from '../../navigation/symbols';
import { GLOSSARY } from './glossary';
import { plainText } from './markdown';

/** Ascend C counts in elements, bytes, datablocks and repeats. The names of our parameters and fields say which. */
const UNITS: readonly (readonly [name: RegExp, meaning: Message])[] = [
  [/^(count|calCount)$/, message`In elements, not bytes.`],
  [
    /^mask$/,
    message`The lanes of each 256-byte repeat that take part: a number of leading lanes (at most 128 of 16 bits, or 64 of 32 bits), or two 64-bit words with a bit for each lane.`,
  ],
  [/^repeatTimes?$/, message`How many repeats of 256 bytes to work through.`],
  [/^strides$/, message`In 32-byte datablocks: between the blocks of a repeat, then between repeats.`],
  [/BlkStride$/, message`From one datablock of a repeat to the next, in 32-byte datablocks. 1 leaves no gap.`],
  [
    /^(DataCopyParams::)blockLen$/,
    message`The length of each burst: in 32-byte datablocks, but in bytes for DataCopyPad.`,
  ],
  [/^(DataCopyExtParams::)blockLen$/, message`The length of each burst, in bytes.`],
  [/^DataCopy(Ext)?Params::blockCount$/, message`How many bursts to copy.`],
  [/^DataCopyParams::(src|dst)Stride$/, message`The gap between bursts, in 32-byte datablocks.`],
  [
    /^DataCopyExtParams::(src|dst)Stride$/,
    message`The gap between bursts: in bytes in GM, and in 32-byte datablocks on the chip.`,
  ],
  [/^\w+RepeatParams::\w+RepStride$/, message`From one repeat to the next, in 32-byte datablocks.`],
  [/^InitBuffer::(len|length\w*)$/, message`In bytes, for each buffer. It is rounded up to a multiple of 32.`],
];

export function apiOf(symbol: CodeSymbol): Api | undefined {
  const isOurs = symbol.functionType && !isUserCode(symbol.site.name) && symbol.qualifiedName.startsWith('AscendC::');
  return isOurs ? API_TABLE.get(symbol.name) : undefined;
}

export function isLackedBy(chip: Chip, symbol: CodeSymbol): boolean {
  return apiOf(symbol)?.chips.includes(chip.architecture) === false;
}

/** `owner` is the function or class that has the parameter or field. */
export function unitOf(owner: CodeSymbol, name: string): string | undefined {
  if (isUserCode(owner.site.name) || !owner.qualifiedName.startsWith('AscendC::')) return undefined;
  const meaning = UNITS.find(([pattern]) => pattern.test(name) || pattern.test(`${owner.name}::${name}`))?.[1];
  return meaning && formatMessage(meaning);
}

export function summaryOf(symbol: CodeSymbol): string | undefined {
  const api = apiOf(symbol);
  const entry = isUserCode(symbol.site.name) ? undefined : GLOSSARY.get(symbol.name);
  const summary = api ? translate(api.summary) : entry && formatMessage(entry);
  return summary && plainText(summary);
}

export function apiNotes(symbol: CodeSymbol, chip: Chip): string[] {
  const units = (symbol.functionType?.parameters ?? []).flatMap(({ name }) => {
    const unit = name && unitOf(symbol, name.text);
    return unit ? `- \`${name.text}\`: ${unit}` : [];
  });
  const api = apiOf(symbol);
  if (!api) return [summaryOf(symbol) ?? '', units.join('\n')];
  const families = new Set(CHIPS.filter(({ architecture }) => api.chips.includes(architecture)).map((c) => c.family));
  const isLacked = isLackedBy(chip, symbol);
  const types = isLacked ? undefined : api.types?.[chip.architecture].map((type) => `\`${type.replace('->', ' → ')}\``);
  const facts = [
    isLacked && `**${translated`Not available on ${chip.socVersion}.`}**`,
    types && translated`Types on ${chip.socVersion}: ${types.join(', ')}.`,
    translated`Chips: ${[...families].join(', ')}.`,
    alignmentOf(symbol, api),
    api.exactness === 'approximate' && translated`Belay's results may differ from a device's in the last digits.`,
  ];
  return [summaryOf(symbol) ?? '', units.join('\n'), facts.filter(Boolean).join('  \n')];
}

function alignmentOf(symbol: CodeSymbol, { dstAlignElements }: Api): string | undefined {
  if (!symbol.functionType?.parameters.some(({ name }) => name?.text === 'dst')) return undefined;
  return dstAlignElements === undefined
    ? translated`Tensors on the chip must start at a multiple of 32 bytes.`
    : translated`Sources must start at a multiple of 32 bytes, and dst at a multiple of ${dstAlignElements} elements.`;
}

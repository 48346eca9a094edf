/** Fixes for a wrong mask, too many repeats and an unaligned copy. */
import type * as ast from '../../emulator/compiler/syntax/ast';
import type { Finding } from '../../emulator/finding';
import { BASIC_APIS } from '../../emulator/instructions/basic-apis';
import { BLOCK_BYTES, roundUp } from '../../emulator/instructions/hardware';
import type { Instruction } from '../../emulator/instructions/instruction';
import { message } from '../../emulator/message';
import { type CodeSymbol, holds } from '../navigation/symbols';
import type { UnitIndex } from '../navigation/unit-index';
import { callAt, cure, factor, type Fix, type FixContext, type WrittenCall } from './fix';

/** A call that ends in a mask of leading lanes, repeats, and strides that leave no gap. */
interface PackedCall {
  readonly call: WrittenCall;
  readonly mask: ast.Expression;
  readonly repeats: ast.Expression;
  readonly maskLanes: number;
  readonly repeatCount: number;
  readonly lanesPerRepeat: number;
  readonly maxRepeats: number;
}

export function fixMask(finding: Finding, context: FixContext): Fix[] {
  const packed = packedCallAt(finding, context);
  if (!packed || packed.maskLanes <= packed.lanesPerRepeat) return [];
  const { index } = context;
  const { mask, repeats, maskLanes, repeatCount, lanesPerRepeat, maxRepeats } = packed;
  const fixes: Fix[] = [];
  const times = maskLanes / lanesPerRepeat;
  if (Number.isInteger(times) && repeatCount * times <= maxRepeats) {
    const constant = constantBehind(mask, index);
    const literal = constant?.details.value;
    const isPlain = literal?.kind === 'integer' && /^\d/.test(index.sources.textOf(literal));
    if (constant && isPlain && isQuotientOf(repeats, constant, index)) {
      fixes.push(
        cure(message`Set ${constant.name} to ${lanesPerRepeat}`, { span: literal, text: `${lanesPerRepeat}` }),
      );
    }
    const moreRepeats = repeats.kind === 'integer' ? `${repeatCount * times}` : `${factor(repeats, index)} * ${times}`;
    const edits = [
      { span: mask, text: `${lanesPerRepeat}` },
      { span: repeats, text: moreRepeats },
    ];
    fixes.push(cure(message`Use a mask of ${lanesPerRepeat} and ${moreRepeats} repeats`, ...edits));
  }
  return [...fixes, ...countForm(packed, index)];
}

export function fixRepeats(finding: Finding, context: FixContext): Fix[] {
  const packed = packedCallAt(finding, context);
  const isFull = packed && packed.maskLanes === packed.lanesPerRepeat && packed.repeatCount > packed.maxRepeats;
  return isFull ? countForm(packed, context.index) : [];
}

export function fixUnalignedCopy(finding: Finding, { index, chip, observations }: FixContext): Fix[] {
  const call = callAt(finding.span, index);
  const instructions = observations.instructionsAt(finding.span);
  const { bursts, type, operands } = instructions.at(0) ?? {};
  if (call?.name.text !== 'DataCopy' || bursts?.countElements === undefined || !type || !operands) return [];
  const [destination, , count] = call.node.arguments;
  const spaces = operands.map(({ space }) => space).join();
  if (BASIC_APIS.DataCopyPad.chips.includes(chip.architecture) && (spaces === 'UB,GM' || spaces === 'GM,UB')) {
    // In a template, the type that this instantiation has will not do for the others.
    const isTemplate = instructions.some((other) => other.type !== type) || isInTemplate(call, index);
    const element = isTemplate ? `${factor(destination, index)}.GetValue(0)` : type.name;
    const lengthBytes = `static_cast<uint32_t>(${factor(count, index)} * sizeof(${element}))`;
    const parameters = `${call.prefix}DataCopyExtParams{1, ${lengthBytes}, 0, 0, 0}`;
    const edits = [
      { span: call.name, text: 'DataCopyPad' },
      { span: count, text: spaces === 'UB,GM' ? `${parameters}, {false, 0, 0, 0}` : parameters },
    ];
    return [cure(message`Use DataCopyPad`, ...edits)];
  }
  // More elements might run over the end of a tensor in GM, whose size is not known here.
  const wholeBytes = roundUp((bursts.countElements * type.bits) / 8, BLOCK_BYTES);
  const wholeCount = (wholeBytes * 8) / type.bits;
  const hasRoom = operands.every(
    ({ offsetBytes, endBytes }) => (endBytes ?? 0) - (offsetBytes ?? Infinity) >= wholeBytes,
  );
  return hasRoom && count.kind === 'integer'
    ? [cure(message`Copy ${wholeCount} elements`, { span: count, text: `${wholeCount}` })]
    : [];
}

function packedCallAt({ span }: Finding, { index, observations }: FixContext): PackedCall | undefined {
  const call = callAt(span, index);
  const [first, ...others] = observations.instructionsAt(span);
  const walk = first?.walk;
  if (!call || call.name.text !== first?.api.name || walk?.mask?.form !== 'leading') return undefined;
  const {
    mask: { low },
    amount,
    lanesPerRepeat,
    maxRepeats,
  } = walk;
  const isSame = (other: Instruction): boolean =>
    other.walk?.mask?.low === low && other.walk?.lanesPerRepeat === lanesPerRepeat;
  const isPacked = first.operands.every(
    ({ layout }) =>
      layout?.blockStrideBlocks === 1 && layout.repeatStrideBytes * 8 === lanesPerRepeat * layout.elementBits,
  );
  if (low === undefined || amount === undefined || first.flow === 'reduce' || !isPacked || !others.every(isSame))
    return undefined;
  const names =
    overloadsOf(call, index)
      .at(0)
      ?.functionType?.parameters.map(({ name }) => name?.text) ?? [];
  const place = names.indexOf('mask');
  if (place < 0 || call.node.arguments.length < place + 2) return undefined;
  const [mask, repeats] = call.node.arguments.slice(place);
  return { call, mask, repeats, maskLanes: Number(low), repeatCount: amount, lanesPerRepeat, maxRepeats };
}

function countForm({ call, mask, repeats }: PackedCall, index: UnitIndex): Fix[] {
  const place = call.node.arguments.indexOf(mask);
  const isCountForm = ({ functionType }: CodeSymbol): boolean =>
    functionType?.parameters.at(place)?.name?.text === 'count';
  const hasCountForm = overloadsOf(call, index).at(0)?.scope.names.get(call.name.text)?.some(isCountForm);
  // A second template argument is isSetMask, which the count form lacks.
  if (!hasCountForm || (call.name.templateArguments?.length ?? 0) > 1) return [];
  const count = `${factor(mask, index)} * ${factor(repeats, index)}`;
  const span = { start: mask.start, end: call.node.arguments[call.node.arguments.length - 1].end };
  return [cure(message`Use the count form, with ${count} elements`, { span, text: count })];
}

function overloadsOf({ name }: WrittenCall, index: UnitIndex): readonly CodeSymbol[] {
  return index.nameAt(name.start)?.symbols ?? [];
}

function constantBehind(expression: ast.TypeOrExpression, index: UnitIndex): CodeSymbol | undefined {
  const symbol = expression.kind === 'name' ? index.nameAt(expression.end)?.symbols.at(0) : undefined;
  return symbol?.isConstant ? symbol : undefined;
}

/** Whether `repeats` is something divided by `divisor`, so that it grows as that shrinks. */
function isQuotientOf(repeats: ast.Expression, divisor: CodeSymbol, index: UnitIndex): boolean {
  const value = constantBehind(repeats, index)?.details.value ?? repeats;
  return value.kind === 'binary' && value.operator === '/' && constantBehind(value.right, index) === divisor;
}

function isInTemplate({ node }: WrittenCall, index: UnitIndex): boolean {
  const { scopes } = index.walkOf(index.sources.fileAt(node.start));
  return scopes.some(({ span, scope }) => scope.parameters.length > 0 && holds(span, node.start));
}

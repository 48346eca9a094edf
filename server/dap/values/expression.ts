/**
 * The C++ expressions of watches, hovers, conditions and the console. They are worked out from types and memory alone
 * and never run the program's code, so looking at something cannot change the run.
 */
import { sizeOf, type Type } from '../../../emulator/compiler/model/types';
import { lex } from '../../../emulator/compiler/preprocess/lexer';
import { readCharacter, readNumber } from '../../../emulator/compiler/preprocess/literals';
import {
  BINARY_PRECEDENCE,
  operatorAt,
  operatorTokenCount,
  type Token,
} from '../../../emulator/compiler/preprocess/token';
import { translated } from '../../../emulator/message';
import { Refusal } from '../refusal';
import { addressOf, callMethod, cast, dereference, member, slice, subscript } from './access';
import { applyBinary, applyUnary, isTrue, truth } from './arithmetic';
import type { Scope } from './scope';
import { computed, integerType, pointerTo, TYPES_BY_FORMAT as TYPES, type Value } from './value';

export type Expression = (scope: Scope) => Value;
type TypeName = (scope: Scope) => Type;

const TYPE_NAMES = new Map<string, Type>(
  Object.entries({
    void: { kind: 'void', id: -1, isConst: false },
    bool: TYPES.bool,
    char: integerType('char', 1),
    ...{ int8_t: TYPES.i8, 'signed char': TYPES.i8, uint8_t: TYPES.u8, 'unsigned char': TYPES.u8 },
    ...{ int16_t: TYPES.i16, short: TYPES.i16, uint16_t: TYPES.u16, 'unsigned short': TYPES.u16 },
    ...{ int32_t: TYPES.i32, int: TYPES.i32, uint32_t: TYPES.u32, unsigned: TYPES.u32, 'unsigned int': TYPES.u32 },
    ...{ int64_t: TYPES.i64, long: TYPES.i64, 'long long': TYPES.i64 },
    ...{ uint64_t: TYPES.u64, size_t: TYPES.u64, 'unsigned long': TYPES.u64, 'unsigned long long': TYPES.u64 },
    ...{ half: TYPES.f16, bfloat16_t: TYPES.bf16, float: TYPES.f32, double: TYPES.f64 },
  } satisfies Record<string, Type>),
);
const QUALIFIERS = new Set(['const', 'volatile', '__gm__', '__ubuf__']);
const KEYWORD_VALUES = new Map<string, Value>([
  ['true', truth(true)],
  ['false', truth(false)],
  ['nullptr', computed('pointer', 0n)],
]);
const MAX_TOKENS = 2000;
const MAX_MACRO_DEPTH = 32;

export function compileExpression(text: string, macroDepth = 0): Expression {
  const parser = new Parser(text, macroDepth);
  const expression = parser.range();
  parser.expect('');
  return expression;
}

/** `target = value` as its two sides, and undefined for any other text. */
export function splitAssignment(text: string): [target: string, value: string] | undefined {
  const tokens = lex(text, 0);
  const equals = tokens.find(({ text }, index) => text === '=' && tokens[index - 1]?.text !== '>');
  return equals && [text.slice(0, equals.start), text.slice(equals.end)];
}

class Parser {
  private readonly tokens: readonly Token[];
  private index = 0;

  constructor(
    text: string,
    private readonly macroDepth: number,
  ) {
    this.tokens = lex(text, 0);
    if (this.tokens.length > MAX_TOKENS) throw new Refusal(translated`The expression is too long.`);
  }

  /** conditional [`,` count]: that many elements from a pointer, as in other C++ debuggers. */
  range(): Expression {
    const first = this.conditional();
    if (!this.accept(',')) return first;
    const count = this.conditional();
    return (scope) => slice(scope, first(scope), count(scope));
  }

  expect(text: string): void {
    if (!this.accept(text)) throw this.unexpected(text ? `'${text}'` : 'the end of the expression');
  }

  private conditional(): Expression {
    const condition = this.binary(1);
    if (!this.accept('?')) return condition;
    const whenTrue = this.conditional();
    this.expect(':');
    const whenFalse = this.conditional();
    return (scope) => (isTrue(scope.compute(condition(scope))) ? whenTrue : whenFalse)(scope);
  }

  private binary(leastPrecedence: number): Expression {
    let left = this.unary();
    for (;;) {
      const operator = operatorAt(this.tokens, this.index);
      const precedence = BINARY_PRECEDENCE.get(operator) ?? 0;
      if (precedence < leastPrecedence) return left;
      this.index += operatorTokenCount(operator);
      left = combine(operator, left, this.binary(precedence + 1));
    }
  }

  private unary(): Expression {
    const { text } = this.tokens[this.index];
    if (['+', '-', '!', '~', '*', '&', 'sizeof'].includes(text)) {
      this.index++;
      const type = text === 'sizeof' ? this.sizedType() : undefined;
      if (type) return (scope) => computed('u64', sizeOf(type(scope)));
      const operand = this.unary();
      if (text === 'sizeof') return (scope) => computed('u64', sizeOf(operand(scope).type));
      if (text === '*') return (scope) => dereference(scope, operand(scope));
      if (text === '&') return (scope) => addressOf(operand(scope));
      return (scope) => applyUnary(text, scope.compute(operand(scope)));
    }
    const type = this.castType();
    if (!type) return this.postfix(this.primary());
    const operand = this.unary();
    return (scope) => cast(scope, operand(scope), type(scope));
  }

  private postfix(base: Expression): Expression {
    if (this.accept('[')) {
      const index = this.conditional();
      this.expect(']');
      return this.postfix((scope) => subscript(scope, base(scope), index(scope)));
    }
    const isArrow = this.accept('->');
    if (!isArrow && !this.accept('.')) return base;
    const name = this.identifier();
    const object: Expression = isArrow ? (scope) => dereference(scope, base(scope)) : base;
    if (!this.accept('(')) return this.postfix((scope) => member(scope, object(scope), name));
    const operand = this.accept(')') ? undefined : this.closeParenthesis(this.conditional());
    return this.postfix((scope) => callMethod(scope, object(scope), name, operand?.(scope)));
  }

  private primary(): Expression {
    const token = this.tokens[this.index];
    const literal = literalValue(token);
    if (literal) {
      this.index++;
      return () => literal;
    }
    if (this.accept('(')) return this.closeParenthesis(this.range());
    const isNamedCast = this.accept('static_cast') || this.accept('reinterpret_cast');
    const type = isNamedCast ? this.bracketedType('<', '>', typeNamed) : this.type();
    if (isNamedCast && !type) throw this.unexpected('a type without template arguments, between < and >');
    if (type) {
      this.expect('(');
      const operand = this.closeParenthesis(this.conditional());
      return (scope) => cast(scope, operand(scope), type(scope));
    }
    if (this.accept('this')) return (scope) => scope.lookUp('this');
    const name = this.qualifiedName();
    if (!this.accept('(')) return (scope) => this.valueNamed(scope, name);
    if (/^(AscendC::)?GetBlockIdx$/.test(name)) return this.closeParenthesis((scope) => scope.lookUp('$core'));
    throw new Refusal(translated`The debugger does not call functions such as '${name}'.`);
  }

  private valueNamed(scope: Scope, name: string): Value {
    const replacement = scope.find(name) ? undefined : scope.findMacro(name);
    if (replacement === undefined) return scope.lookUp(name);
    if (this.macroDepth >= MAX_MACRO_DEPTH) throw new Refusal(translated`The macro '${name}' refers to itself.`);
    return compileExpression(replacement, this.macroDepth + 1)(scope);
  }

  /** In `sizeof(name)`, only the scope can tell a type from a variable. */
  private sizedType(): TypeName | undefined {
    return this.bracketedType('(', ')', (scope, name) => findType(scope, name) ?? this.valueNamed(scope, name).type);
  }

  /** `(name)` is a cast only where an operand follows it. */
  private castType(): TypeName | undefined {
    const start = this.index;
    const type = this.bracketedType('(', ')') ?? this.bracketedType('(', ')', typeNamed);
    if (!type) return undefined;
    const [first, last, next] = [start + 1, this.index - 2, this.index].map((index) => this.tokens[index]);
    const isPlainlyType = TYPE_NAMES.has(first.text) || last.text === '*';
    if (isPlainlyType || next.text === '(' || next.kind === 'identifier' || literalValue(next)) return type;
    this.index = start;
    return undefined;
  }

  /** Consumes nothing unless all of it is there. */
  private bracketedType(open: string, close: string, resolve?: typeof typeNamed): TypeName | undefined {
    const start = this.index;
    const type = this.accept(open) ? this.type(resolve) : undefined;
    if (type && this.accept(close)) return type;
    this.index = start;
    return undefined;
  }

  /** Without `resolve`, only a built-in type. */
  private type(resolve?: typeof typeNamed): TypeName | undefined {
    const start = this.index;
    const words: string[] = [];
    for (let { text } = this.tokens[start]; ; { text } = this.tokens[++this.index]) {
      if (TYPE_NAMES.has(text) || text === 'signed') words.push(text);
      else if (!QUALIFIERS.has(text)) break;
    }
    const builtIn = TYPE_NAMES.get(words.join(' '));
    if (builtIn) return this.withPointers(() => builtIn);
    if (resolve && words.length === 0 && this.tokens[this.index].kind === 'identifier') {
      const name = this.qualifiedName();
      return this.withPointers((scope) => resolve(scope, name));
    }
    this.index = start;
    return undefined;
  }

  private withPointers(target: TypeName): TypeName {
    return this.accept('*') ? this.withPointers((scope) => pointerTo(target(scope))) : target;
  }

  private qualifiedName(): string {
    this.accept('::');
    let name = this.identifier();
    while (this.accept('::')) name += `::${this.identifier()}`;
    return name;
  }

  private closeParenthesis(inner: Expression): Expression {
    this.expect(')');
    return inner;
  }

  private identifier(): string {
    if (this.tokens[this.index].kind !== 'identifier') throw this.unexpected('a name or a number');
    return this.tokens[this.index++].text;
  }

  private accept(text: string): boolean {
    const matches = this.tokens[this.index].text === text;
    if (matches) this.index++;
    return matches;
  }

  private unexpected(wanted: string): Refusal {
    const { text } = this.tokens[this.index];
    return new Refusal(`Expected ${wanted}${text ? `, but found '${text}'` : ' at the end'}.`);
  }
}

/** An operator's kernel gets its types from macros such as DTYPE_X. */
function findType(scope: Scope, name: string): Type | undefined {
  const replacement = scope.findMacro(name)?.trim() ?? name;
  return TYPE_NAMES.get(replacement) ?? scope.findType(replacement);
}

function typeNamed(scope: Scope, name: string): Type {
  const type = findType(scope, name);
  if (!type) throw new Refusal(translated`'${name}' is not a type in scope.`);
  return type;
}

function combine(operator: string, left: Expression, right: Expression): Expression {
  const holds = (operand: Expression, scope: Scope): boolean => isTrue(scope.compute(operand(scope)));
  if (operator === '&&') return (scope) => truth(holds(left, scope) && holds(right, scope));
  if (operator === '||') return (scope) => truth(holds(left, scope) || holds(right, scope));
  return (scope) => applyBinary(operator, scope.compute(left(scope)), scope.compute(right(scope)));
}

function literalValue({ kind, text }: Token): Value | undefined {
  if (kind === 'character') return { type: integerType('char', 1), scalar: BigInt(readCharacter(text).value) };
  const number = kind === 'number' ? readNumber(text) : undefined;
  if (!number) return KEYWORD_VALUES.get(text);
  if (number.kind === 'real') return computed(number.suffix === 'f' ? 'f32' : 'f64', number.value);
  const { value, suffix } = number;
  const isUnsigned = suffix.includes('u') || value >= 2n ** 63n;
  const isLong = suffix.includes('l') || value >= (isUnsigned ? 2n ** 32n : 2n ** 31n);
  return computed(isLong ? (isUnsigned ? 'u64' : 'i64') : isUnsigned ? 'u32' : 'i32', value);
}

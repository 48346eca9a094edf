import { message } from '../../message';
import type { Expr } from '../model/ir';
import type { EnumInfo, EnumType, IntegerType, Type } from '../model/types';
import type { Span } from '../source';
import type { EnumDeclaration } from '../syntax/ast';
import { integer } from './build';
import { constantInteger } from './constants';
import { declareName, declareTag } from './declarations';
import { typeEntity, type ValueEntity } from './entities';
import { fail, lazy, type Lazy } from './errors';
import { resolveQualifier } from './lookup';
import { resolveType } from './resolve-type';
import type { Scope } from './scope';
import { lastPart } from './syntax-queries';
import { createType, INT, LONG, promoted, UINT, ULONG, unqualified, wrapInteger } from './type-table';

export class EnumSymbol implements EnumInfo {
  readonly type: EnumType = createType<EnumType>({ kind: 'enum', info: this });
  readonly scope: Scope;
  readonly isScoped: boolean;
  private readonly values = new Map<string, bigint>();
  private evaluate: Lazy<void> | undefined;
  private readonly fixedType: () => IntegerType | undefined;
  private chosenType: IntegerType | undefined;

  constructor(
    public qualifiedName: string,
    node: EnumDeclaration,
    enclosing: Scope,
  ) {
    this.isScoped = node.isScoped;
    this.scope = enclosing.child('enum');
    this.scope.prefix = `${qualifiedName}::`;
    this.fixedType = lazy(node, () => {
      const { underlying } = node;
      if (!underlying) return node.isScoped ? INT : undefined;
      // Later passes ask for an enum's size, and cannot handle a mistake.
      return enclosing.unit.recover(
        underlying,
        () => resolveBase(underlying, enclosing),
        () => INT,
      );
    });
  }

  get enumerators(): ReadonlyMap<string, bigint> {
    if (this.evaluate && !this.evaluate.isRunning) this.evaluate();
    return this.values;
  }

  get underlying(): IntegerType {
    return (this.chosenType ??= this.fixedType() ?? this.firstThatFits([UINT, INT, ULONG, LONG]));
  }

  get promotion(): Type {
    return promoted(this.fixedType() ?? this.firstThatFits([INT, UINT, LONG, ULONG]));
  }

  define(node: EnumDeclaration, enclosing: Scope): void {
    const enumerators = node.enumerators ?? [];
    this.evaluate = lazy(node, () => {
      let next = 0n;
      for (const { name, value } of enumerators) {
        if (value)
          next = enclosing.unit.recover(
            value,
            () => constantInteger(value, this.scope),
            () => next,
          );
        const fixed = this.fixedType();
        this.values.set(name.text, fixed ? wrapInteger(next, fixed) : next);
        next++;
      }
    });
    for (const { name } of enumerators) {
      const entity: ValueEntity = { kind: 'value', span: name, at: (span) => this.valueAt(name.text, span) };
      this.scope.names.set(name.text, entity);
      if (!this.isScoped) declareName(enclosing, name.text, entity);
    }
  }

  private valueAt(name: string, span: Span): Expr {
    const value = this.enumerators.get(name) ?? fail(span, message`'${name}' is used before it has a value.`);
    // Until the closing brace, enumerators are plain integers.
    return integer(value, this.evaluate?.isRunning ? this.promotion : this.type, span);
  }

  private firstThatFits(candidates: readonly IntegerType[]): IntegerType {
    const values = [...this.enumerators.values()];
    return candidates.find((type) => values.every((value) => wrapInteger(value, type) === value)) ?? LONG;
  }
}

function resolveBase(node: NonNullable<EnumDeclaration['underlying']>, scope: Scope): IntegerType {
  const type = unqualified(resolveType(node, scope));
  return type.kind === 'integer' ? type : fail(node, message`An enum must be based on an integer type.`);
}

export function enumOf(type: EnumType): EnumSymbol {
  return type.info as EnumSymbol;
}

export function declareEnum(node: EnumDeclaration, lexical: Scope): void {
  const scope = (node.name && resolveQualifier(node.name, lexical)) ?? lexical;
  const name = node.name && lastPart(node.name);
  const earlier = name && scope.tags?.get(name.text);
  const earlierType = earlier?.kind === 'type' ? earlier.type() : undefined;
  let symbol = earlierType?.kind === 'enum' ? enumOf(earlierType) : undefined;
  if (!symbol || (node.enumerators && symbol.scope.names.size > 0)) {
    symbol = new EnumSymbol(scope.prefix + (name?.text ?? '(unnamed enum)'), node, scope);
    if (name) declareTag(scope, name.text, typeEntity(symbol.type, name));
  }
  (lexical.definedTypes ??= new Map()).set(node, symbol.type);
  if (node.enumerators) symbol.define(node, scope);
}

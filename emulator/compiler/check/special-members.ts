/** The constructors, assignments and destructor that the compiler gives a class, and whether they need any code. */
import type { Type } from '../model/types';
import { placeholder } from './build';
import { classOf, type ClassSymbol } from './class-symbol';
import { FunctionSet, type Overload } from './function-set';
import { FunctionSymbol } from './function-symbol';
import { findBestOverload } from './overloads';
import { plainSignature } from './signatures';
import { constIf, constOf, innermostElement, referenceTo, unqualified, VOID, withoutReference } from './type-table';
import { isVirtual } from './virtuals';

export type Triviality = 'trivial' | 'nontrivial' | 'deleted';

export function constructorsOf(symbol: ClassSymbol): readonly Overload[] {
  addImplicitMembers(symbol);
  const inherited = symbol.constructorSources.flatMap(constructorsOf).filter((overload) => !transferKind(overload));
  return inherited.length === 0 ? symbol.constructors.own : [...symbol.constructors.own, ...inherited];
}

export function assignmentsOf(symbol: ClassSymbol): FunctionSet {
  addImplicitMembers(symbol);
  return assignmentSet(symbol);
}

export function destructorOf(symbol: ClassSymbol): FunctionSymbol | undefined {
  if (!symbol.members()) return undefined;
  const { own } = symbol.destructors;
  if (own.length === 0) own.push(implicitMember(symbol, `~${symbol.name}`, 'destructor', VOID, []));
  return own[0] instanceof FunctionSymbol ? own[0] : undefined;
}

/** Whether a constructor or assignment copies or moves an object of its own class. */
export function transferKind(overload: Overload): 'copy' | 'move' | undefined {
  if (!(overload instanceof FunctionSymbol) || overload.parameters.length === 0) return undefined;
  const [{ type }, second] = overload.parameters;
  if (unqualified(withoutReference(type)) !== overload.owner?.type) return undefined;
  if (overload.parameters.length > 1 && !second.node?.defaultValue) return undefined;
  return type.kind === 'reference' && type.isRvalue ? 'move' : 'copy';
}

function assignmentSet(symbol: ClassSymbol): FunctionSet {
  const existing = symbol.scope.names.get('operator=');
  if (existing?.kind === 'functions') return existing;
  const set = new FunctionSet(symbol.span);
  symbol.scope.names.set('operator=', set);
  return set;
}

function implicitMember(
  owner: ClassSymbol,
  name: string,
  role: FunctionSymbol['node']['role'],
  returns: Type,
  parameters: Type[],
): FunctionSymbol {
  return FunctionSymbol.implicit({
    name,
    role,
    owner,
    span: owner.span,
    scope: owner.scope,
    signature: plainSignature(returns, parameters),
  });
}

function addImplicitMembers(symbol: ClassSymbol): void {
  if (symbol.hasImplicitMembers) return;
  symbol.requireMembers(symbol.span);
  symbol.hasImplicitMembers = true;
  const constructors = symbol.constructors.own;
  const assignments = assignmentSet(symbol).own;
  const [constructs, assigns] = [constructors.map(transferKind), assignments.map(transferKind)];
  const addConstructor = (...parameters: Type[]): number =>
    constructors.push(implicitMember(symbol, symbol.name, 'constructor', VOID, parameters));
  const addAssignment = (source: Type): number =>
    assignments.push(implicitMember(symbol, 'operator=', 'ordinary', referenceTo(symbol.type), [source]));
  if (symbol.constructors.declared.length === 0) addConstructor();
  if (constructs.includes('move') || assigns.includes('move')) return;
  if (!constructs.includes('copy')) addConstructor(referenceTo(constOf(symbol.type)));
  if (!assigns.includes('copy')) addAssignment(referenceTo(constOf(symbol.type)));
  if (constructs.includes('copy') || assigns.includes('copy') || symbol.destructors.declared.length > 0) return;
  addConstructor(referenceTo(symbol.type, true));
  addAssignment(referenceTo(symbol.type, true));
}

export function trivialityOf(member: FunctionSymbol): Triviality {
  if (!member.isDefaulted || !member.owner) return member.node.marker === 'delete' ? 'deleted' : 'nontrivial';
  if (!member.triviality) {
    member.triviality = 'nontrivial';
    member.triviality = computeTriviality(member, member.owner);
  }
  return member.triviality;
}

/** Whether copying, moving and destroying the type's objects takes no more than copying bytes. */
export function isTriviallyCopyable(type: Type): boolean {
  const element = innermostElement(type);
  if (element.kind !== 'class')
    return element.kind !== 'reference' && element.kind !== 'void' && element.kind !== 'function';
  const symbol = classOf(element);
  const transfers = [...constructorsOf(symbol), ...assignmentsOf(symbol).own].filter(transferKind);
  return [...transfers, destructorOf(symbol)].every(
    (member) => member instanceof FunctionSymbol && trivialityOf(member) !== 'nontrivial',
  );
}

function computeTriviality(member: FunctionSymbol, owner: ClassSymbol): Triviality {
  const { role } = member.node;
  const isDefaultConstructor = role === 'constructor' && member.parameters.length === 0;
  const results: Triviality[] = owner.bases.map((base) => trivialityWithin(member, base.symbol.type));
  for (const field of owner.usableFields) {
    const type = innermostElement(field.type());
    if (isDefaultConstructor && field.node?.initializer) results.push('nontrivial');
    else if (role === 'ordinary' && (type.kind === 'reference' || type.isConst)) results.push('deleted');
    else if (isDefaultConstructor && type.kind === 'reference') results.push('deleted');
    else if (owner.key !== 'union') results.push(trivialityWithin(member, type));
  }
  if (results.includes('deleted')) return 'deleted';
  const needsTable = role === 'destructor' ? isVirtual(member) : owner.isPolymorphic;
  return needsTable || results.includes('nontrivial') ? 'nontrivial' : 'trivial';
}

/** Of the like member of a base or field. */
function trivialityWithin(member: FunctionSymbol, type: Type): Triviality {
  if (type.kind !== 'class') return 'trivial';
  const symbol = classOf(type);
  const { span } = member;
  let chosen = destructorOf(symbol);
  if (member.node.role !== 'destructor') {
    const operands = member.parameters.map(({ type: source }) => {
      const isRvalue = source.kind === 'reference' && source.isRvalue;
      return placeholder(referenceTo(constIf(withoutReference(source).isConst, type), isRvalue), span);
    });
    const isAssignment = member.node.role === 'ordinary';
    const candidates = isAssignment ? assignmentsOf(symbol).overloads : constructorsOf(symbol);
    const object = isAssignment ? placeholder(referenceTo(type), span) : undefined;
    chosen = findBestOverload({ candidates, operands, object, span }, symbol.scope)?.symbol;
  }
  return chosen ? trivialityOf(chosen) : 'deleted';
}

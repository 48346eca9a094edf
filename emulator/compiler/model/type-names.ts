import type { ClassInfo, TemplateArgument, Type } from './types';

const FAMILIAR_NAMES: Partial<Record<string, string>> = { _Float16: 'half', __bf16: 'bfloat16_t' };

/** The type as C++ spells it. Equal types of different translation units get equal names. */
export function typeName(type: Type): string {
  return spell(type, '');
}

export function className(info: ClassInfo): string {
  return info.qualifiedName + (info.templateArguments.length > 0 ? templateArgumentList(info.templateArguments) : '');
}

export function templateArgumentList(list: readonly TemplateArgument[]): string {
  return `<${list.flatMap(spellArgument).join(', ')}>`;
}

function spellArgument(argument: TemplateArgument): string[] {
  switch (argument.kind) {
    case 'type':
      return [typeName(argument.type)];
    case 'integer':
      return [spellInteger(argument.type, argument.value)];
    case 'address':
      return [argument.target.qualifiedName];
    case 'template':
      return [argument.template.qualifiedName];
    case 'pack':
      return argument.items.flatMap(spellArgument);
  }
}

function spellInteger(type: Type, value: bigint): string {
  if (type.kind === 'integer' && type.name === 'bool') return value ? 'true' : 'false';
  if (type.kind === 'enum') {
    for (const [name, enumerator] of type.info.enumerators) if (enumerator === value) return name;
  }
  return String(value);
}

function spell(type: Type, declarator: string): string {
  const named = (name: string): string => `${type.isConst ? 'const ' : ''}${name}${declarator}`;
  const wrapped = /^( \S+::)?[*&]/.test(declarator) ? `(${declarator.trim()})` : declarator;
  switch (type.kind) {
    case 'void':
      return named('void');
    case 'nullptr':
      return named('std::nullptr_t');
    case 'integer':
    case 'float':
      return named(FAMILIAR_NAMES[type.name] ?? type.name);
    case 'class':
      return named(className(type.info));
    case 'enum':
      return named(type.info.qualifiedName);
    case 'pointer':
      return spell(type.target, `*${type.isConst ? ' const' : ''}${declarator}`);
    case 'reference':
      return spell(type.target, (type.isRvalue ? '&&' : '&') + declarator);
    case 'memberPointer':
      return spell(type.target, ` ${typeName(type.owner)}::*${declarator}`);
    case 'array':
      return spell(type.element, `${wrapped}[${type.length ?? ''}]`);
    case 'function': {
      const parameters = [...type.parameters.map(typeName), ...(type.isVariadic ? ['...'] : [])];
      return spell(type.returns, `${wrapped}(${parameters.join(', ')})${type.isConstMethod ? ' const' : ''}`);
    }
  }
}

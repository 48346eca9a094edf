/** Suggests data for a kernel that no host program launches. */
import { spellLayout } from '../../emulator/host/direct/tensor-data';
import { combinationsOf, foldName, type OperatorDefinition } from '../../emulator/host/operator/definition';
import { openProject } from '../launch';
import { type Project, ProjectError } from '../project/project';
import { hasMain, kernelsOf, withoutComments } from '../project/source-outline';
import { readSource } from '../project/source-text';
import type { InputPlan, KernelTarget } from './protocol';

const USUAL_SHAPE = [8, 2048];

/** Undefined when there is a `main`, or no kernel. */
export function planInputs({ program, kernel: wanted, isDirect }: KernelTarget): InputPlan | undefined {
  try {
    const project = openProject({ paths: [program], isDirect });
    const texts = [program, ...project.programUnits.map(({ path }) => path)].map((path) => readSource(path) ?? '');
    if (!isDirect && (project.programChoices.length > 0 || texts.some(hasMain))) return undefined;
    const definition = operatorOf(project, wanted);
    const kernel = wanted ?? kernelsOf(texts[0]).at(0)?.name ?? definition?.type;
    if (kernel === undefined) return undefined;
    return {
      kernel,
      isOperator: definition !== undefined,
      suggestions: definition ? suggestForOperator(definition) : suggestForKernel(kernel, texts[0]),
    };
  } catch (error) {
    // The run itself will say what is wrong with the project.
    if (error instanceof ProjectError) return undefined;
    throw error;
  }
}

export function operatorOf({ programOperators }: Project, kernel: string | undefined): OperatorDefinition | undefined {
  const definitions = programOperators.flatMap(({ summary }) => summary.definitions);
  return definitions.find(({ type }) => foldName(type) === foldName(kernel ?? '')) ?? definitions.at(0);
}

export function suggestForOperator(definition: OperatorDefinition): string[] {
  const [combination] = combinationsOf(definition);
  const tensors = definition.inputs.flatMap(({ name, presence }, index) =>
    presence === 'optional' ? [] : `${name}=${spellLayout({ typeCode: combination[index].type, shape: USUAL_SHAPE })}`,
  );
  const attributes = definition.attributes.filter(
    ({ isOptional, defaultValue }) => !isOptional && !defaultValue.length,
  );
  return [...tensors, ...attributes.map(({ name }) => `${name}=1`)];
}

function suggestForKernel(kernel: string, text: string): string[] {
  const code = withoutComments(text);
  const name = kernel.replace(/\W/g, '');
  const parameters = new RegExp(`__global__[^;{]*\\b${name}\\s*\\(([^)]*)\\)`).exec(code)?.[1].split(',') ?? [];
  const type = /\bGlobalTensor<\s*(half|float|bfloat16_t|u?int\d+_t)\s*>/.exec(code)?.[1] ?? 'half';
  const suggestions = parameters.flatMap((parameter) => {
    const parameterName = /\W(\w+)\s*$/.exec(parameter.trim())?.[1];
    if (parameterName === undefined) return [];
    if (/tiling/i.test(parameter)) return `${parameterName}.FIELD=1`;
    return `${parameterName}=${/GM_ADDR|\*/.test(parameter) ? `${type}[${USUAL_SHAPE.join()}]` : 1}`;
  });
  return [...suggestions, 'blockDim=1'];
}

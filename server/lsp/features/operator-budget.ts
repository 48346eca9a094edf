/**
 * An operator's buffers depend on its tiling, which checking cannot know. So the saved operator is run on one shape,
 * with no access to files or commands, just until its first core is at work.
 */
import type { Sources } from '../../../emulator/compiler/source';
import type { Core } from '../../../emulator/device/core';
import { BUFFER_RESERVED, INSTRUCTION_ISSUED } from '../../../emulator/device/events';
import { createIsolatedHost } from '../../../emulator/machine/isolated-host';
import type { Machine } from '../../../emulator/machine/machine';
import { runProgram } from '../../../emulator/run';
import { openProject, prepareLaunch } from '../../launch';
import { describeReservation, type Reserved } from '../../navigation/observations';
import { ProjectError } from '../../project/project';
import { kernelsOf } from '../../project/source-outline';
import { readSource } from '../../project/source-text';
import { withTimeLimit } from '../../project/time-limit';
import type { DocumentView } from '../document-view';
import { operatorOf, suggestForOperator } from '../input-plan';

export interface OperatorBudget {
  readonly inputs: readonly string[];
  /** Empty when the operator did not get as far as its buffers. Their sites lie in `sources`. */
  readonly reservations: readonly Reserved[];
  readonly sources?: Sources;
}

const ENOUGH_INSTRUCTIONS = 100;
const MAX_KEPT = 16;
const kept = new Map<string, OperatorBudget | undefined>();

/** Undefined unless the document belongs to an operator's kernel. */
export function operatorBudget(view: DocumentView): OperatorBudget | undefined {
  const { unit, hostFiles, overrides, inputs } = view.context;
  if (hostFiles.length === 0 || unit.side !== 'device') return undefined;
  const kernel = kernelsOf(readSource(unit.path) ?? '').at(0)?.name;
  const savedTexts = [...view.index.files.map(({ path }) => path), ...hostFiles].map((path) => readSource(path));
  const given = inputs.get(kernel ?? '');
  const key = JSON.stringify([unit.path, overrides, given, savedTexts]);
  if (!kept.has(key)) {
    if (kept.size >= MAX_KEPT) kept.clear();
    kept.set(key, measure({ ...overrides, paths: [unit.path], isDirect: true }, kernel, given));
  }
  return kept.get(key);
}

/** The measured reservations within the document, while it is as it was saved. */
export function measuredIn(view: DocumentView): Reserved[] | undefined {
  const { reservations = [], sources } = operatorBudget(view) ?? {};
  const bySite = new Map<number, Reserved>();
  for (const reserved of reservations) {
    const { span } = reserved.site;
    const file = sources?.fileAt(span.start);
    if (file?.path !== view.file.path || file.text !== view.file.text) continue;
    const [start, end] = [span.start, span.end].map((position) => position - file.start + view.file.start);
    bySite.set(start, { ...reserved, site: { span: { start, end }, arguments: [] } });
  }
  return bySite.size > 0 ? [...bySite.values()] : undefined;
}

function measure(
  request: Parameters<typeof openProject>[0],
  kernel: string | undefined,
  given: readonly string[] | undefined,
): OperatorBudget | undefined {
  const definition = operatorOf(openProject(request), kernel);
  if (!definition) return undefined;
  const inputs = given ?? suggestForOperator(definition);
  try {
    const { program, runOptions } = prepareLaunch({ ...request, inputs, kernel: definition.type });
    const reservations: Reserved[] = [];
    const onStart = (machine: Machine): void => watchFirstCore(machine, reservations);
    withTimeLimit(() => runProgram(program, { ...runOptions, host: createIsolatedHost(), onStart }));
    return { inputs, reservations, sources: program.sources };
  } catch (error) {
    if (error instanceof ProjectError) return { inputs, reservations: [] };
    throw error;
  }
}

function watchFirstCore({ events }: Machine, reservations: Reserved[]): void {
  let first: Core | undefined;
  let instructionCount = 0;
  events.on(BUFFER_RESERVED, ({ core, reservation }) => {
    if (reservation.source !== 'memory' || !core.site || core !== (first ??= core)) return;
    reservations.push(describeReservation(reservation, core.site, reservations));
    instructionCount = 0;
  });
  events.on(INSTRUCTION_ISSUED, ({ core }) => {
    if (core === first && ++instructionCount > ENOUGH_INSTRUCTIONS) throw new Error('The buffers are known.');
  });
}

/** The environment, shell commands and assertions. */
import type { FindingKind, Machine } from '../../machine/machine';
import { NOT_EMULATED } from '../../machine/machine';
import type { NativeTable } from '../../machine/native';
import type { Int64 } from '../../machine/values';
import { message } from '../../message';
import { readName, readText, writeText } from './access';
import { failWith } from './errno';
import { addDescriptor, closeDescriptor, fileOf, OpenFile, textBacking } from './open-file';

const ABNORMAL_EXIT: FindingKind = { id: 'abnormal-exit', severity: 'error' };
const FIRST_PROCESS_ID = 1000;
/** As in `<sys/syscall.h>`. */
const SYSCALL_GETPID = 39;
const SYSCALL_GETTID = 186;

/** What `getenv` has returned stays valid, so each value is stored once. */
class EnvironmentTexts {
  readonly addressByValue = new Map<string, number>();
}

function processId(machine: Machine): number {
  return FIRST_PROCESS_ID + machine.process.rank;
}

function threadId(machine: Machine): number {
  return machine.fiber.parent?.parent ? 2 * FIRST_PROCESS_ID + machine.fiber.id : processId(machine);
}

/** Returns the wait status, and the standard output for the caller to pass on. */
function runCommand(machine: Machine, command: number): { status: number; output: Uint8Array } {
  const result = machine.host.runCommand(readName(machine, command), Object.fromEntries(machine.process.environment));
  if (result.stderr.length > 0) machine.host.writeOutput('stderr', result.stderr);
  return { status: (result.exitCode & 0xff) << 8, output: result.stdout };
}

export const processNatives: NativeTable = {
  getenv(machine, name: number) {
    const value = machine.process.environment.get(readName(machine, name));
    if (value === undefined) return 0;
    const { addressByValue } = machine.process.state(EnvironmentTexts);
    if (!addressByValue.has(value)) addressByValue.set(value, machine.memory.allocateString(value));
    return addressByValue.get(value);
  },
  setenv(machine, nameAddress: number, value: number, overwrites: number) {
    const { environment } = machine.process;
    const name = readName(machine, nameAddress);
    if (name === '' || name.includes('=')) return failWith(machine, 'EINVAL');
    if (overwrites || !environment.has(name)) environment.set(name, readName(machine, value));
    return 0;
  },
  putenv(machine, assignment: number) {
    const [name, ...value] = readName(machine, assignment).split('=');
    if (value.length > 0) machine.process.environment.set(name, value.join('='));
    else machine.process.environment.delete(name);
    return 0;
  },
  unsetenv(machine, name: number) {
    machine.process.environment.delete(readName(machine, name));
    return 0;
  },

  system(machine, command: number) {
    if (command === 0) return 1;
    const { status, output } = runCommand(machine, command);
    if (output.length > 0) machine.host.writeOutput('stdout', output);
    return status;
  },
  popen(machine, command: number, mode: number) {
    if (!readText(machine, mode).startsWith('r'))
      machine.fail(NOT_EMULATED, message`Belay does not emulate popen for writing.`);
    const { status, output } = runCommand(machine, command);
    const file = new OpenFile(machine, textBacking(output));
    file.commandStatus = status;
    return addDescriptor(machine, file) + 1;
  },
  pclose(machine, file: number) {
    const status = fileOf(machine, file).commandStatus;
    return closeDescriptor(machine, file - 1) || status;
  },

  getpid: processId,
  gettid: threadId,
  syscall(machine, number: Int64) {
    if (number === SYSCALL_GETPID) return processId(machine);
    if (number === SYSCALL_GETTID) return threadId(machine);
    return machine.fail(NOT_EMULATED, message`Belay does not emulate the system call ${number}.`);
  },
  gethostname(machine, buffer: number, roomBytes: Int64) {
    writeText(machine, buffer, 'localhost', roomBytes);
    return 0;
  },

  __belay_assert_failed: (machine, condition: number) =>
    machine.fail(
      ABNORMAL_EXIT,
      message`The assertion ${readName(machine, condition)} fails, which aborts the program.`,
    ),
  trap: (machine) => machine.fail(ABNORMAL_EXIT, message`Reaches __builtin_trap, which aborts the program.`),
  unreachable: (machine) => machine.fail(ABNORMAL_EXIT, message`Reaches code that is marked as unreachable.`),
};

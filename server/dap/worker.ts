/** Builds and runs the program. When this thread ends, so does the session. */
import { parentPort, workerData } from 'node:worker_threads';
import { translated } from '../../emulator/message';
import { runProgram } from '../../emulator/run';
import { useLanguage } from '../language';
import { ProjectError } from '../project/project';
import { Client } from './client';
import { prepare, readTarget, type Target } from './launch';
import { Mailbox, type WorkerSetup } from './mailbox';
import { Refusal } from './refusal';
import { ScriptSession } from './script/session';
import { debugProgram } from './session';

const setup: WorkerSetup = workerData;
useLanguage(setup.client.locale);
const client = new Client((message) => parentPort?.postMessage(message));
const mailbox = new Mailbox(setup.mailbox);

function runCompiled(target: Target, onReady: () => void): number | undefined {
  const prepared = prepare(target, client);
  const { program, runOptions, host } = prepared;
  onReady();
  const { exitCode } = target.request.isDebug
    ? debugProgram(prepared, client, mailbox, setup.client)
    : runProgram(program, {
        ...runOptions,
        host,
        onFinding: (finding) => client.showFinding(finding, program.sources),
      });
  host.dispose();
  return exitCode;
}

async function launch(): Promise<void> {
  const onReady = (): void => client.answer(setup.launch);
  try {
    const target = readTarget(setup.launch.arguments);
    const exitCode = target.request.paths[0].endsWith('.py')
      ? await new ScriptSession(target, client, mailbox, setup.client).run(onReady)
      : runCompiled(target, onReady);
    client.print(
      exitCode === undefined
        ? translated`The program was stopped by an error.` + '\n'
        : translated`The program returned ${exitCode}.` + '\n',
    );
    client.sendEvent('exited', { exitCode: exitCode ?? 1 });
  } catch (error) {
    if (!(error instanceof Refusal || error instanceof ProjectError)) throw error;
    client.refuse(setup.launch, error.message);
  }
}

void launch();

/** Builds and runs the program. When this thread ends, so does the session. */
import { parentPort, workerData } from 'node:worker_threads';
import type { DebugProtocol } from '@vscode/debugprotocol';
import { runProgram } from '../../emulator/run';
import { ProjectError } from '../project/project';
import { Client } from './client';
import { prepare } from './launch';
import { Mailbox, type WorkerSetup } from './mailbox';
import { Refusal } from './refusal';
import { debugProgram } from './session';

function launch(setup: WorkerSetup, client: Client): void {
  const request: DebugProtocol.Request = setup.launch;
  let prepared: ReturnType<typeof prepare>;
  try {
    prepared = prepare(request.arguments, client);
  } catch (error) {
    if (!(error instanceof Refusal || error instanceof ProjectError)) throw error;
    return client.refuse(request, error.message);
  }
  client.answer(request);
  const { program, runOptions, host } = prepared;
  const { exitCode } = prepared.isDebug
    ? debugProgram(prepared, client, new Mailbox(setup.mailbox), setup.client)
    : runProgram(program, {
        ...runOptions,
        host,
        onFinding: (finding) => client.showFinding(finding, program.sources),
      });
  host.dispose();
  client.print(
    exitCode === undefined ? 'The program was stopped by an error.\n' : `The program returned ${exitCode}.\n`,
  );
  client.sendEvent('exited', { exitCode: exitCode ?? 1 });
}

launch(workerData, new Client((message) => parentPort?.postMessage(message)));

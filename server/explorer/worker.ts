/** Answers the collective explorer's requests, in order. */
import { parentPort, workerData } from 'node:worker_threads';
import type { CollectiveRecord } from '../dap/control/collective-record';
import type { ExplorerRequests, ViewRequests } from '../dap/view-protocol';
import { describeStep, valuesOfRange } from '../dap/views/ranks';
import { useLanguage } from '../language';
import { runExample, survey } from './explorer';

type Requests = ExplorerRequests & Pick<ViewRequests, 'belay/rankValues'>;
type Request = { [Name in keyof Requests]: { command: Name; arguments: Requests[Name]['arguments'] } }[keyof Requests];

useLanguage(workerData);

let shown: { readonly key: string; readonly record: CollectiveRecord } | undefined;

function answer(request: Request): object {
  switch (request.command) {
    case 'explorer/survey':
      return survey(request.arguments.setup);
    case 'explorer/step': {
      const { setup, step } = request.arguments;
      const key = JSON.stringify(setup);
      if (shown?.key !== key) shown = { key, record: runExample(setup) };
      return { collective: { ...describeStep(shown.record, step), reachedStep: undefined } };
    }
    case 'belay/rankValues':
      return { values: shown ? valuesOfRange(shown.record, request.arguments) : [] };
  }
}

parentPort?.on('message', (request: Request) => {
  try {
    parentPort?.postMessage({ result: answer(request) });
  } catch (error) {
    parentPort?.postMessage({ error: error instanceof Error ? error.message : String(error) });
  }
});

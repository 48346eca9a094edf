import { render, type VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { ExplorerSetup } from '../../../server/dap/view-protocol';
import './common/base.css';
import { useAnswer, useSession } from './common/bridge';
import { Choice, Empty } from './common/controls';
import { translated } from './common/translate';
import './explorer/explorer.css';
import { Plot } from './explorer/plot';
import { CollectiveView } from './ranks/collective';
import './ranks/ranks.css';

const RANK_COUNTS = [2, 3, 4, 5, 6, 7, 8, 12, 16, 24, 32, 48, 64];

function ExplorerPage(): VNode {
  const session = useSession();
  const [wanted, setWanted] = useState<ExplorerSetup>({
    operation: 'allreduce',
    algorithm: 'ring',
    rankCount: 8,
    topology: 'clos',
  });
  const [wantedStep, setStep] = useState(1);
  const { result: survey, error: surveyError } = useAnswer(
    'explorer/survey',
    { setup: { ...wanted, algorithm: '' } },
    session,
  );
  const algorithms = survey?.curves.map(({ algorithm }) => algorithm) ?? [];
  const setup = { ...wanted, algorithm: algorithms.includes(wanted.algorithm) ? wanted.algorithm : algorithms[0] };
  const { result, error } = useAnswer('explorer/step', survey && { setup, step: wantedStep }, session);
  if (!survey) return <Empty title={surveyError ?? translated`Working out the schedules…`} />;

  function choice<Key extends keyof ExplorerSetup>(
    label: string,
    key: Key,
    values: readonly ExplorerSetup[Key][],
  ): VNode {
    const options = values.map((value) => [value, String(value)] as const);
    return (
      <label>
        <span class="muted">{label}</span>
        <Choice label={label} value={setup[key]} options={options} onChange={(value) => change({ [key]: value })} />
      </label>
    );
  }

  function change(changes: Partial<ExplorerSetup>): void {
    setWanted({ ...setup, ...changes });
    setStep(1);
  }

  return (
    <div class="page explorer">
      <div class="bar setup" role="toolbar" aria-label={translated`Collective`}>
        {choice(translated`Operation`, 'operation', survey.operations)}
        {choice(translated`Algorithm`, 'algorithm', algorithms)}
        {choice(translated`Ranks`, 'rankCount', RANK_COUNTS)}
        {choice(translated`Topology`, 'topology', survey.topologies)}
      </div>
      <div class="page steps">
        {result ? (
          <CollectiveView
            key={JSON.stringify(setup)}
            collective={result.collective}
            step={Math.min(wantedStep, result.collective.stepCount)}
            session={session}
            onStep={setStep}
          />
        ) : (
          <Empty title={error ?? ''} />
        )}
      </div>
      <Plot survey={survey} chosen={setup.algorithm} onChoose={(algorithm) => change({ algorithm })} />
    </div>
  );
}

render(<ExplorerPage />, document.getElementById('root') ?? document.body);

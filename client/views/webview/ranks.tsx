import { render, type VNode } from 'preact';
import { useState } from 'preact/hooks';
import './common/base.css';
import { request, useAnswer, useSession } from './common/bridge';
import { Choice, Empty, NotDebugging, Running } from './common/controls';
import { translated } from './common/translate';
import { CollectiveView } from './ranks/collective';
import { Deadlock } from './ranks/deadlock';
import './ranks/ranks.css';

function RanksPage(): VNode {
  const session = useSession();
  // A step picked on the slider holds only until the program stops somewhere else.
  const [picked, setPicked] = useState<{ step: number; revision: number }>();
  const step = picked?.revision === session.revision ? picked.step : undefined;
  const { result, error } = useAnswer('belay/ranks', { step }, session);

  if (session.phase === 'idle') {
    return (
      <NotDebugging>{translated`Stop on a call such as HcclAllReduce and press Step Into to watch the data move between the ranks.`}</NotDebugging>
    );
  }
  if (result?.deadlock) return <Deadlock waiters={result.deadlock} />;
  if (!result?.collective) {
    if (session.phase === 'running') return <Running />;
    return (
      <Empty title={error ?? translated`No collective has run yet`}>
        <p>{translated`Stop on a call such as HcclAllReduce and press Step Into. Each step then makes one round of transfers.`}</p>
      </Empty>
    );
  }
  const others = result.algorithms?.filter((name) => name !== result.collective?.algorithm) ?? [];
  return (
    <div class={session.phase === 'running' ? 'page stale' : 'page'}>
      <CollectiveView
        collective={result.collective}
        step={step ?? result.collective.step}
        session={session}
        onStep={(wanted) => setPicked({ step: wanted, revision: session.revision })}
      >
        {others.length > 0 && (
          <Choice
            label={translated`Restart with another algorithm`}
            value=""
            options={[['', translated`Restart with…`], ...others.map((name) => [name, name] as const)]}
            onChange={(algorithm) => void request('editor/restartWith', { algorithm })}
          />
        )}
      </CollectiveView>
    </div>
  );
}

render(<RanksPage />, document.getElementById('root') ?? document.body);

import { render, type VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { TensorSummary, Writer } from '../../../server/dap/view-protocol';
import './common/base.css';
import { request, useAnswer, useSession } from './common/bridge';
import { Empty, NotDebugging, Running } from './common/controls';
import { translated } from './common/translate';
import { TensorPane } from './tensors/pane';
import { TensorPicker } from './tensors/picker';
import './tensors/tensors.css';

function TensorsPage(): VNode {
  const session = useSession();
  const { result, error, isCurrent } = useAnswer('belay/tensors', { frameId: session.frameId }, session);
  const [chosenName, setChosenName] = useState<string>();
  /** The element whose write the user has gone back to. */
  const [followed, setFollowed] = useState<{ address: number; fromFrameId: number }>();
  const shownName = useRef<string | undefined>(undefined);

  if (session.phase === 'idle') {
    return (
      <NotDebugging>{translated`Set a breakpoint in a kernel and press F5 to watch its tensors change.`}</NotDebugging>
    );
  }
  if (!result) return error && session.phase === 'stopped' ? <Empty title={error} /> : <Running />;
  const wanted = isCurrent && followed?.fromFrameId !== session.frameId ? followed?.address : undefined;
  const holder = result.tensors.find(
    ({ address, sizeBytes }) => wanted && address <= wanted && wanted < address + sizeBytes,
  );
  const tensor = holder ?? tensorToShow(result.tensors, chosenName, shownName.current);
  if (!tensor) {
    if (session.phase === 'running') return <Running />;
    return (
      <Empty title={translated`No tensors in this frame`}>
        <p>{translated`Tensors, device buffers and numeric arrays appear here once they are set up. Step on, or pick another frame.`}</p>
      </Empty>
    );
  }
  shownName.current = tensor.name;

  function choose(name: string | undefined): void {
    setChosenName(name);
    setFollowed(undefined);
  }

  function goBack({ address, moment }: Writer): void {
    setChosenName(undefined);
    setFollowed({ address, fromFrameId: session.frameId });
    void request('belay/goToMoment', { moment });
  }

  return (
    <div class={session.phase === 'running' ? 'tensors stale' : 'tensors'}>
      <TensorPicker list={result} selected={tensor} onSelect={choose} />
      <TensorPane
        summary={tensor}
        nextInstruction={result.nextInstruction}
        session={session}
        wantedAddress={holder && wanted}
        onGoBack={goBack}
      />
    </div>
  );
}

/** Until the user picks a tensor, the view follows the action. */
function tensorToShow(
  tensors: readonly TensorSummary[],
  chosenName: string | undefined,
  shownName: string | undefined,
): TensorSummary | undefined {
  return (
    tensors.find(({ name }) => name === chosenName) ??
    tensors.find(({ name, hasChanged }) => hasChanged && name === shownName) ??
    tensors.find(({ hasChanged }) => hasChanged) ??
    tensors.find(({ nextAccess }) => nextAccess === 'write') ??
    tensors.find(({ name }) => name === shownName) ??
    tensors.at(0)
  );
}

render(<TensorsPage />, document.getElementById('root') ?? document.body);

import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { CellMark, ElementFormat, TensorRange, TensorSummary, Writer } from '../../../../server/dap/view-protocol';
import type { SessionState } from '../../messages';
import { request, useAnswer } from '../common/bridge';
import { Choice, Toggle } from '../common/controls';
import { clamp, fileName } from '../common/format';
import { translated } from '../common/translate';
import { CellDetails, Statistics } from './footer';
import { countOf, FORMATS } from './formats';
import { Grid } from './grid';
import { HeatMap, heatMapShape } from './heat-map';

/** What the user has set for one tensor. It is kept by name, so it outlasts steps and loop rounds. */
interface Settings {
  readonly format?: ElementFormat;
  readonly columns?: number;
  readonly goldenPath?: string;
  readonly selectedIndex?: number;
}

interface PaneProps {
  readonly summary: TensorSummary;
  readonly nextInstruction: string | undefined;
  readonly session: SessionState;
  /** An element to select, once. */
  readonly wantedAddress: number | undefined;
  readonly onGoBack: (writer: Writer) => void;
}

export function TensorPane({ summary, nextInstruction, session, wantedAddress, onGoBack }: PaneProps): VNode {
  const [settingsByName, setSettingsByName] = useState(new Map<string, Settings>());
  const [isHeatMap, setIsHeatMap] = useState(false);
  const [isHex, setIsHex] = useState(false);
  const settings = settingsByName.get(summary.name) ?? {};
  const change = (changes: Settings): void =>
    setSettingsByName((all) => new Map(all).set(summary.name, { ...all.get(summary.name), ...changes }));

  const { address, sizeBytes } = summary;
  const { columns, goldenPath, format = summary.format } = settings;
  const tensor: TensorRange = { address, sizeBytes, format, goldenPath };
  const count = countOf(tensor);
  const selectedIndex = settings.selectedIndex === undefined ? undefined : clamp(settings.selectedIndex, 0, count - 1);
  const select = (index: number | undefined): void => change({ selectedIndex: index });
  const shape = heatMapShape(count, columns);
  const overview = useAnswer('belay/tensorOverview', { tensor, elementsPerBin: shape.elementsPerBin }, session);

  useEffect(() => {
    if (wantedAddress !== undefined) select(Math.floor((wantedAddress - address) / FORMATS[format].sizeBytes));
  }, [wantedAddress, summary.name]);

  async function goToNext(mark: CellMark, target = tensor, after = selectedIndex ?? -1): Promise<void> {
    const { index } = await request('belay/findCell', { tensor: target, mark, index: after });
    if (index !== undefined) select(index);
  }

  async function compare(): Promise<void> {
    const { path } = await request('editor/pickGoldenFile', {});
    if (path === undefined) return;
    change({ goldenPath: path });
    // The overview shows why a file cannot be compared.
    await goToNext('differs', { ...tensor, goldenPath: path }, -1).catch(() => undefined);
  }

  const shared = { tensor, overview: overview.result, selectedIndex, onSelect: select };
  return (
    <section class="page" aria-label={translated`Tensor ${summary.name}`}>
      <div class="bar" role="toolbar" aria-label={translated`Tensor display`}>
        <Toggle isOn={!isHeatMap} onClick={() => setIsHeatMap(false)}>{translated`Grid`}</Toggle>
        <Toggle isOn={isHeatMap} onClick={() => setIsHeatMap(true)}>{translated`Heat map`}</Toggle>
        <Choice
          label={translated`Element type`}
          value={format}
          options={Object.entries(FORMATS).map(([key, { name }]) => [key as ElementFormat, name])}
          onChange={(chosen) => change({ format: chosen })}
        />
        <NumberField
          label={translated`Columns`}
          value={columns}
          least={1}
          onChange={(value) => change({ columns: value })}
        />
        <NumberField label={translated`Go to index`} value={selectedIndex} least={0} onChange={select} />
        <Toggle isOn={isHex} onClick={() => setIsHex(!isHex)}>{translated`Hex`}</Toggle>
        <span class="spacer" />
        {goldenPath === undefined ? (
          <button
            class="tool"
            title={translated`Compare with a golden .bin or .npy file`}
            onClick={() => void compare()}
          >{translated`Compare…`}</button>
        ) : (
          <Toggle
            isOn
            onClick={() => change({ goldenPath: undefined })}
          >{translated`Golden: ${fileName(goldenPath)} ✕`}</Toggle>
        )}
        <button
          class="tool"
          title={translated`Save as a NumPy .npy file`}
          onClick={() => void request('editor/exportTensor', { name: summary.name, tensor })}
        >{translated`Export…`}</button>
      </div>
      {isHeatMap ? (
        <HeatMap {...shared} shape={shape} onOpen={() => setIsHeatMap(false)} />
      ) : (
        <Grid {...shared} key={summary.name} name={summary.name} columns={columns} isHex={isHex} session={session} />
      )}
      {selectedIndex !== undefined && (
        <CellDetails tensor={tensor} index={selectedIndex} session={session} onGoBack={onGoBack} />
      )}
      <Statistics overview={overview} nextInstruction={nextInstruction} onFind={(mark) => void goToNext(mark)} />
    </section>
  );
}

interface NumberFieldProps {
  readonly label: string;
  readonly value: number | undefined;
  readonly least: number;
  readonly onChange: (value: number | undefined) => void;
}

function NumberField({ label, value, least, onChange }: NumberFieldProps): VNode {
  return (
    <input
      type="number"
      aria-label={label}
      title={label}
      placeholder={label}
      min={least}
      value={value ?? ''}
      onInput={({ currentTarget: { valueAsNumber } }) =>
        onChange(valueAsNumber >= least ? Math.floor(valueAsNumber) : undefined)
      }
    />
  );
}

import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { ExplorerSurvey } from '../../../../server/dap/view-protocol';
import { useSize } from '../common/controls';
import { formatBytes, formatMicroseconds } from '../common/format';
import { translated } from '../common/translate';
import { rankColour } from '../ranks/sources';

const MARGIN = { left: 58, right: 28, top: 10, bottom: 22 };
const DASHES = ['none', '6 3', '2 3'];

interface PlotProps {
  readonly survey: ExplorerSurvey;
  readonly chosen: string;
  readonly onChoose: (algorithm: string) => void;
}

/** Estimated time against size, both on logarithmic scales. The legend ranks the algorithms at one size. */
export function Plot({ survey: { sizesBytes, curves }, chosen, onChoose }: PlotProps): VNode {
  const frame = useRef<HTMLDivElement>(null);
  const { width, height } = useSize(frame);
  const [sizeIndex, setSizeIndex] = useState(Math.floor(sizesBytes.length / 2));

  const powers = curves.flatMap(({ microseconds }) => microseconds.map(Math.log10));
  const [lowest, highest] = [Math.floor(Math.min(...powers)), Math.floor(Math.max(...powers)) + 1];
  const columnPixels = (width - MARGIN.left - MARGIN.right) / (sizesBytes.length - 1);
  const x = (index: number): number => MARGIN.left + index * columnPixels;
  const y = (power: number): number =>
    MARGIN.top + ((highest - power) / (highest - lowest)) * (height - MARGIN.top - MARGIN.bottom);
  const lines = curves.map((curve, index) => ({
    ...curve,
    style: {
      stroke: rankColour(index, curves.length),
      strokeDasharray: DASHES[curve.algorithm === chosen ? 0 : index % DASHES.length],
    },
  }));
  const pick = (index: number): void => void (index >= 0 && index < sizesBytes.length && setSizeIndex(index));

  return (
    <section class="plot" aria-label={translated`Estimated time against size`}>
      <div class="bar">
        <h1>{translated`Time against size`}</h1>
        <span class="muted">{translated`Estimates from a cost model; nothing was measured on hardware.`}</span>
      </div>
      <div class="chart" ref={frame}>
        <svg
          width={width}
          height={height}
          role="slider"
          tabIndex={0}
          aria-label={translated`Size`}
          aria-valuenow={sizesBytes[sizeIndex]}
          aria-valuetext={formatBytes(sizesBytes[sizeIndex])}
          onMouseMove={({ offsetX }) => pick(Math.round((offsetX - MARGIN.left) / columnPixels))}
          onKeyDown={({ key }) => pick(sizeIndex + ({ ArrowLeft: -1, ArrowRight: 1 }[key] ?? 0))}
        >
          {Array.from({ length: highest - lowest + 1 }, (_, offset) => lowest + offset).map((power) => (
            <g key={power}>
              <path class="rule" d={`M${MARGIN.left} ${y(power)}H${width - MARGIN.right}`} />
              <text class="tick time" x={MARGIN.left - 6} y={y(power)}>
                {formatMicroseconds(10 ** power)}
              </text>
            </g>
          ))}
          {sizesBytes.map((sizeBytes, index) => (
            <text key={index} class="tick size" x={x(index)} y={height - 10}>
              {index % Math.ceil(60 / columnPixels) === 0 && formatBytes(sizeBytes)}
            </text>
          ))}
          <path class="rule chosen" d={`M${x(sizeIndex)} ${y(lowest)}V${y(highest)}`} />
          {lines
            .toSorted((a, b) => Number(a.algorithm === chosen) - Number(b.algorithm === chosen))
            .map(({ algorithm, microseconds, style }) => (
              <polyline
                key={algorithm}
                class={algorithm === chosen ? 'curve chosen' : 'curve'}
                style={style}
                points={microseconds.map((time, index) => `${x(index)},${y(Math.log10(time))}`).join(' ')}
              />
            ))}
        </svg>
      </div>
      <div class="ranking" role="group" aria-label={translated`Algorithms, fastest first`}>
        <span class="muted">{translated`At ${formatBytes(sizesBytes[sizeIndex])}`}</span>
        {lines
          .toSorted((a, b) => a.microseconds[sizeIndex] - b.microseconds[sizeIndex])
          .map(({ algorithm, microseconds, style }) => (
            <button
              key={algorithm}
              class="tool"
              aria-pressed={algorithm === chosen}
              onClick={() => onChoose(algorithm)}
            >
              <svg width={22} height={4}>
                <path class="curve" style={style} d="M0 2H22" />
              </svg>
              {algorithm}
              <span class="spacer" />
              {formatMicroseconds(microseconds[sizeIndex])}
            </button>
          ))}
      </div>
    </section>
  );
}

// Glue between the page and uPlot. What to draw is worked out in Rust.
import uPlot from 'uplot';
import 'uplot/dist/uPlot.min.css';

const AXIS_HEIGHT = 22;
const LANE_HEIGHT = 30;
/** How much of a lane is left free above and below its line. */
const MARGIN = 0.15;
const SECOND = 1000;
const [MINUTE, HOUR, DAY] = [60 * SECOND, 3600 * SECOND, 86_400 * SECOND];

/** Milliseconds that ticks may lie apart. */
const STEPS: number[] = [
  ...[1, 2, 5, 10, 20, 50, 100, 200, 500],
  ...[SECOND, MINUTE].flatMap((unit) => [1, 2, 5, 10, 15, 30].map((count) => count * unit)),
  ...[1, 2, 3, 6, 12].map((count) => count * HOUR),
  ...[1, 2, 7, 28, 112, 364, 3640, 36_400].map((count) => count * DAY),
];

interface Plot {
  /** `heights` has the lanes one after another, from 0 to 1, with NaN where there is no value. */
  draw(from: number, to: number, times: Float64Array, heights: Float64Array): void;
  width(): number;
  destroy(): void;
}

/** A place is a share of the plot's width. */
type Listener = (what: 'hover' | 'leave' | 'click' | 'select' | 'wheel', first: number, second: number) => void;

const colour = (name: string) => (): string => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);

await new Promise<unknown>((onload, onerror) => {
  document.head.append(Object.assign(document.createElement('link'), { rel: 'stylesheet', href: new URL('plot.css', import.meta.url).href, onload, onerror }));
});

function listen(plot: uPlot, listener: Listener): void {
  const share = (event: MouseEvent): number => event.offsetX / plot.over.clientWidth;
  let pressedAt = 0;
  plot.over.addEventListener('mousemove', (event) => listener('hover', share(event), 0));
  plot.over.addEventListener('mouseleave', () => listener('leave', 0, 0));
  plot.over.addEventListener('mousedown', (event) => (pressedAt = event.offsetX));
  plot.over.addEventListener('click', (event) => Math.abs(event.offsetX - pressedAt) < 4 && listener('click', share(event), 0));
  plot.over.addEventListener('wheel', (event) => {
    if (!event.ctrlKey) return;
    event.preventDefault();
    listener('wheel', share(event), event.deltaY);
  });
}

export function createPlot(host: HTMLElement, label: (time: number, step: number) => string, listener: Listener): Plot {
  let plot: uPlot | undefined;
  // uPlot may still draw once after it has been destroyed, and by then `label` has been freed.
  let isGone = false;
  let window: [number, number] = [0, 1];
  const select = (plot: uPlot): void => {
    const { left, width } = plot.select;
    if (width >= 4) listener('select', left / plot.over.clientWidth, (left + width) / plot.over.clientWidth);
    plot.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
  };
  const options = (lanes: number): uPlot.Options => ({
    width: host.clientWidth,
    height: AXIS_HEIGHT + lanes * LANE_HEIGHT,
    padding: [0, 0, 0, 0],
    legend: { show: false },
    cursor: { y: false, points: { show: false }, drag: { setScale: false }, bind: { dblclick: () => null } },
    scales: { x: { time: false, range: () => window }, y: { range: () => [0, lanes] } },
    axes: [
      {
        side: 0, size: AXIS_HEIGHT, gap: 3, space: 110, incrs: STEPS, font: '11px system-ui', stroke: colour('text-soft'),
        ticks: { show: false }, grid: { stroke: colour('line'), width: 1 },
        values: (plot, ticks, _axis, _space, step) => ticks.map((time) => {
          const place = plot.valToPos(time, 'x');
          return isGone || place < 40 || place > host.clientWidth - 40 ? '' : label(time, step);
        }),
      },
      { show: false },
    ],
    series: [{}, ...Array.from({ length: lanes }, () => ({ stroke: colour('accent'), width: 1.5, points: { show: false } }))],
    hooks: { setSelect: [select] },
  });

  return {
    draw(from, to, times, heights) {
      const lanes = heights.length / times.length;
      if (plot?.series.length !== lanes + 1 || plot.width !== host.clientWidth) {
        plot?.destroy();
        plot = new uPlot(options(lanes), undefined, host);
        listen(plot, listener);
      }
      const lane = (index: number): (number | null)[] =>
        Array.from(heights.subarray(index * times.length, (index + 1) * times.length), (height) =>
          Number.isNaN(height) ? null : lanes - 1 - index + MARGIN + height * (1 - 2 * MARGIN));
      window = [from, to];
      plot.setData([Array.from(times), ...Array.from({ length: lanes }, (_, index) => lane(index))]);
    },
    width: () => host.clientWidth,
    destroy() {
      isGone = true;
      plot?.destroy();
    },
  };
}

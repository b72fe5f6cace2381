// The page of a sweep: each metric against each varied key.
'use strict';

const METRICS = [
  ['deadline_misses', 'Deadline misses', (value) => count(Number(value.toPrecision(4)))],
  ['worst_response_ns', 'Worst response time', (value) => duration(value)],
  ['virtual_time_ns', 'Virtual time', (value) => duration(value)],
  ['energy_joules', 'Energy', (value) => `${Number(value.toPrecision(4))} J`],
].filter(([name]) => data.points.some((point) => name in point));
const MOST_LINES = PALETTE.length;
const MOST_ROWS = 50;

const errorBars = {
  id: 'errorBars',
  afterDatasetsDraw(plot) {
    const {ctx, scales} = plot;
    plot.data.datasets.forEach((set, index) => {
      if (!plot.isDatasetVisible(index)) return;
      ctx.fillStyle = set.borderColor;
      for (const {x, y, margin} of set.data.filter((entry) => entry.margin > 0)) {
        const top = scales.y.getPixelForValue(y + margin);
        ctx.fillRect(scales.x.getPixelForValue(x) - 1, top, 2, scales.y.getPixelForValue(y - margin) - top);
      }
    });
  },
};

function settings(point, skipped = -1) {
  return data.axes.flatMap(({key}, i) => i === skipped ? [] : `${key}=${point.values[i]}`).join(' ');
}

// One line for each combination of the other keys, or else a cloud of points.
function plotAgainst(parent, axis, [name, title, format]) {
  const {key, values} = data.axes[axis];
  const places = new Map(values.map((value, i) => [value, i]));
  const lines = data.points.length / values.length <= MOST_LINES;
  const groups = new Map();
  for (const point of data.points.filter((point) => name in point && !point.failed)) {
    const label = lines ? settings(point, axis) : '';
    if (!groups.has(label)) groups.set(label, []);
    groups.get(label).push({x: places.get(point.values[axis]), y: point[name].mean, margin: point[name].ci95, point});
  }
  const datasets = [...groups].map(([label, entries], i) => ({
    label, data: entries, showLine: lines && key !== 'sim.seed', borderColor: colour(i), backgroundColor: colour(i),
    borderWidth: 1.5, pointRadius: entries.length > 200 ? 1 : 3,
  }));
  chart(parent, title, {
    type: 'scatter',
    data: {datasets},
    plugins: [errorBars],
    options: {
      scales: {
        x: {min: 0, max: values.length - 1, offset: true, title: {display: true, text: key},
          ticks: {precision: 0, callback: (i) => values[i]}},
        y: {beginAtZero: true, ticks: {callback: format}},
      },
      plugins: {
        legend: {display: datasets.length > 1, labels: {boxWidth: 10}},
        tooltip: {callbacks: {label: ({raw}) => `${settings(raw.point)}: ${format(raw.y)}`}},
      },
    },
  });
}

function figures(point) {
  return METRICS.map(([name, , format]) => {
    if (!(name in point)) return '';
    const {mean, ci95} = point[name];
    const text = format(mean) + (ci95 > 0 ? ` ± ${format(ci95)}` : '');
    return name === 'deadline_misses' && mean > 0 ? {bad: text} : text;
  });
}

const keys = data.axes.map(({key}) => key);
const failed = data.points.filter((point) => point.failed);
const good = data.points.filter((point) => point.verdict === 'met');
const unknown = data.points.filter((point) => !point.failed && point.verdict === 'unknown');
verdict(good.length > 0 ? 'good' : unknown.length > 0 ? 'unknown' : 'bad',
    `${count(good.length)} of ${count(data.points.length, 'point')} met every deadline` +
        (unknown.length > 0 ? `; ${count(unknown.length)} unknown` : ''),
    data.command + (data.trials > 1 ? ` · ${data.trials} trials a point, with 95% confidence intervals` : ''));
if (data.ranking.length > 0) {
  section('Best points', table([...keys, 'Verdict', ...METRICS.map(([, title]) => title)],
      data.ranking.slice(0, 10).map((i) => data.points[i]).map((point) =>
        [...point.values, point.verdict === 'missed' ? {bad: point.verdict} : point.verdict, ...figures(point)])));
}
data.axes.forEach(({key, values}, axis) => {
  if (values.length < 2) return;
  const grid = element('div', {className: 'grid wide'});
  section(`By ${key}`, grid);
  for (const metric of METRICS) plotAgainst(grid, axis, metric);
});
if (failed.length > 0) {
  section('Points that failed', table([...keys, 'Outcome', 'Cause'],
      failed.slice(0, MOST_ROWS).map((point) => [...point.values, {bad: point.outcome}, point.cause])),
  note(failed.length > MOST_ROWS ? 'The CSV file has the rest.' : ''));
}

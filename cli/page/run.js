// The page of one run. shim/observe/trace/page_data.h describes its data.
'use strict';

const {report, threads} = data;
const [RUNNING, READY, THROTTLED, BLOCKED, JOB, INTERRUPT, HOLD] = [0, 1, 2, 3, 4, 5, 6];
const MOST_ROWS = 60;
const MOST_CHARTS = 24;
const FILLS = {
  running: '#2f9e6e', cache_misses: '#e0b030', interrupts: '#1c2430', preempted: '#aab4c3', blocked: '#e06c9f',
  timer_slack: '#9fd0e8', throttled: '#7a5c2e', earlier_jobs: '#7f6fd0', unrecorded: '#e4e8ee',
};

threads.forEach((thread, id) => thread.id = id);
const slack = ({worst, deadline}) => deadline > 0 ? 1 - worst.response_ns / deadline : 1;
// Those in most trouble first.
const periodic = threads.filter(({worst}) => worst).sort((a, b) => (b.misses > 0) - (a.misses > 0) || slack(a) - slack(b));
const sum = (items, value) => items.reduce((total, item) => total + value(item), 0);
const leftOut = (items, most, noun) => items.length > most ? note(`The first ${most} of ${count(items.length, noun)}.`) : '';

function showVerdict() {
  const {verdict: word, least_margin: margin, doubts, accepted_doubts: accepted, chains} = report;
  const misses = sum(threads, ({misses}) => misses);
  const jobs = sum(periodic.filter(({deadline}) => deadline > 0), ({jobs}) => jobs);
  const chainMisses = sum(chains, ({deadline_misses}) => deadline_misses);
  const accident = {deadlock: 'The run ended in a deadlock', signal: 'A signal ended the run',
                    error: 'The run ended in an error'}[report.outcome];
  const [closest] = periodic;
  const lines = [`${report.target?.name ?? 'Target'} · ${count(data.cores.length, 'core')} · ` +
      `${duration(report.virtual_time_ns)} of virtual time · ${count(report.instructions, 'instruction')}` +
      (report.energy_joules ? ` · ${Number(report.energy_joules.toPrecision(4))} J` : '')];
  if (margin) {
    lines.unshift(`The least margin is ${Math.floor(margin.percent * 10) / 10}%, in ${margin.thread ?? margin.chain}` +
        (report.required_margin_percent > 0 ? `; ${report.required_margin_percent}% is demanded.` : '.'));
  }
  if (closest?.deadline > 0) {
    lines.unshift(`${closest.name} took up to ${duration(closest.worst.response_ns)}, ` +
        `against a deadline of ${duration(closest.deadline)}.`);
  }
  const deadlines = misses > 0 ? `${count(misses, 'deadline')} missed in ${count(jobs, 'job')}` :
      chainMisses > 0 ? `${count(chainMisses, 'deadline')} of chains missed` :
      word === 'missed' ? 'The margin is too small' :
      jobs > 0 ? `No deadline missed in ${count(jobs, 'job')}` : margin ? 'No deadline missed' : 'No deadline was checked';
  const title = accident ?? (word === 'unknown' ? 'The verdict is unknown' : deadlines);
  verdict(accident || word === 'missed' ? 'bad' : word === 'met' ? 'good' : '', title,
          ...title === deadlines ? [] : [`${deadlines}.`], ...lines,
          ...doubts.map(({id, text, remedy}) => `Doubt ${id}: ${text}. Remedy: ${remedy}.`),
          ...accepted.map(({id, text}) => `Accepted ${id}: ${text}.`),
          ...(report.warnings ?? []).map((text) => `Warning: ${text}`));
}

function showChains() {
  const chains = report.chains.filter(({worst}) => worst);
  if (chains.length === 0) return;
  const times = ['time_ns', 'waiting_ns', 'running_ns', 'preempted_ns', 'blocked_ns', 'interrupts_ns'];
  section('Chains', table(['Chain', 'Instances', 'Deadline', 'Mean', 'Worst', 'Misses'],
      chains.map(({name, count: instances, deadline_ns, latency_ns, deadline_misses}) => [
        name, count(instances), deadline_ns ? duration(deadline_ns) : '', duration(latency_ns.mean), duration(latency_ns.max),
        deadline_misses > 0 ? {bad: count(deadline_misses)} : '0'])),
      table(['Worst instance', 'Stage', 'Time', 'Waiting', 'Running', 'Preempted', 'Blocked', 'Interrupts'],
          chains.flatMap(({name, worst}) => worst.stages.map((stage) =>
            [name, stage.thread, ...times.map((time) => duration(stage[time]))]))));
}

function readLanes() {
  const lanes = (length) => Array.from({length}, () => new Lane());
  const all = {
    cores: lanes(data.cores.length), handlers: lanes(data.cores.length), states: lanes(threads.length),
    waits: lanes(threads.length), jobs: lanes(threads.length), misses: lanes(threads.length),
    holds: lanes(data.objects.length),
  };
  const {events} = data;
  for (let i = 0, begin = 0; i < events.length; i += 5) {
    const kind = events[i], subject = events[i + 1], detail = events[i + 2];
    begin += events[i + 3];
    const end = begin + events[i + 4];
    if (kind === RUNNING) {
      all.cores[detail].add(begin, end, subject);
      all.states[subject].add(begin, end, detail);
    } else if (kind === JOB) {
      all.jobs[subject].add(begin, end, end - begin);
      if (detail) all.misses[subject].add(begin, end, end - begin);
    } else if (kind === INTERRUPT) {
      all.handlers[detail].add(begin, end, subject);
    } else if (kind === HOLD) {
      all.holds[detail].add(begin, end, subject);
    } else {
      all.waits[subject].add(begin, end, kind === BLOCKED ? detail : -kind);
    }
  }
  return all;
}

function showSchedule(lanes) {
  const byThread = (lane) => ({lane, top: 6, height: 16, fill: colour, describe: (id) => threads[id].name});
  const waitFill = (what) => ({[-READY]: FILLS.preempted, [-THROTTLED]: FILLS.throttled})[what] ?? FILLS.blocked;
  const waitText = (what) => ({[-READY]: 'ready', [-THROTTLED]: 'out of budget'})[what] ?? `blocked on ${data.objects[what]}`;
  const shown = [...new Set([...periodic, ...[...threads].sort((a, b) => b.cpu - a.cpu)])].slice(0, MOST_ROWS);
  const locks = [...data.locks].sort((a, b) => b.waits.total - a.waits.total).slice(0, 8);
  const schedule = new Schedule([
    ...lanes.cores.map((lane, core) => ({label: `core ${core}`, layers: [byThread(lane),
      {lane: lanes.handlers[core], top: 1, height: 4, fill: () => FILLS.interrupts, describe: (i) => data.interrupts[i]}]})),
    ...shown.sort((a, b) => a.id - b.id).map(({id, name}) => ({label: name, layers: [
      {lane: lanes.waits[id], top: 6, height: 16, fill: waitFill, describe: waitText},
      {lane: lanes.states[id], top: 6, height: 16, fill: () => colour(id), describe: (core) => `on core ${core}`},
      {lane: lanes.jobs[id], top: 2, height: 2, fill: () => '#5d6878', describe: () => 'job'},
      {lane: lanes.misses[id], top: 1, height: 4, solid: true, fill: () => BAD,
        describe: (response) => `deadline miss, response ${duration(response)}`}]})),
    ...locks.map(({object}) => ({label: `lock ${data.objects[object]}`, layers: [byThread(lanes.holds[object])]})),
  ], data.end);
  const button = (text, onclick) => element('button', {onclick}, text);
  section('Schedule',
      note(button('+', () => schedule.zoom(0.5)), ' ', button('−', () => schedule.zoom(2)), ' ',
          button('Whole run', () => schedule.show(0, data.end)), ' Scroll to zoom, drag to move. ',
          key(FILLS.preempted, 'ready'), key(FILLS.blocked, 'blocked'), key(FILLS.interrupts, 'interrupt'),
          key('#5d6878', 'job'), key(BAD, 'deadline miss')),
      schedule.canvas, schedule.tip, leftOut(threads, MOST_ROWS, 'thread'),
      data.end < report.virtual_time_ns ? note(`The schedule holds the first ${duration(data.end)}; --trace has all of it.`) : '');
  schedule.show(0, data.end);
  return schedule;
}

function zoomTo(schedule, {release_ns, response_ns}) {
  schedule.show(release_ns - response_ns / 2, 2 * response_ns);
}

function showWorstJobs(schedule) {
  section('Where the worst jobs spent their time', ...periodic.slice(0, MOST_ROWS).map(({id, name, worst}) => {
    const fill = ({cause, by}) => ({running: colour(id), preempted: colour(by)})[cause] ?? FILLS[cause];
    const onclick = () => {
      zoomTo(schedule, worst);
      schedule.canvas.scrollIntoView({block: 'center'});
    };
    const shares = worst.shares.slice(0, 12);
    return element('div', {className: 'job'},
        element('h3', {}, `${name}: ${duration(worst.response_ns)} from ${duration(worst.release_ns, 7)}` +
            `${worst.finished ? '' : ', and still not done'} `,
        worst.release_ns < data.end ? element('button', {onclick}, 'Show') : ''),
        element('div', {className: 'bar'}, ...worst.shares.map((share) =>
          element('div', {style: `flex: ${share.time_ns}; background: ${fill(share)}`, title: share.text}))),
        note(...shares.map((share) => key(fill(share), `${share.text} ${duration(share.time_ns)}`))));
  }));
}

function showHistogram(parent, {id, name, histogram, deadline}) {
  const BINS = 30;
  const least = histogram[0][0];
  const width = Math.max(1, Math.ceil((histogram.at(-1)[0] - least + 1) / BINS));
  const bins = Array.from({length: BINS}, () => ({count: 0, largest: 0}));
  for (const [largest, jobs] of histogram) {
    const bin = bins[Math.floor((largest - least) / width)];
    Object.assign(bin, {count: bin.count + jobs, largest});
  }
  chart(parent, name, {
    type: 'bar',
    data: {
      labels: bins.map((_, i) => duration(least + i * width)),
      datasets: [{data: bins.map((bin) => bin.count || null), barPercentage: 1, categoryPercentage: 0.9,
        backgroundColor: bins.map((bin) => deadline > 0 && bin.largest > deadline ? BAD : colour(id))}],
    },
    options: {
      plugins: {legend: {display: false}},
      scales: {
        x: {ticks: {maxTicksLimit: 4, maxRotation: 0}, grid: {display: false}},
        y: {type: 'logarithmic', min: 0.5, title: {display: true, text: 'jobs'},
          afterBuildTicks: (axis) => axis.ticks = axis.ticks.filter(({value}) => Number.isInteger(Math.log10(value)))},
      },
    },
  });
}

function showResponseTimes() {
  const grid = element('div', {className: 'grid'});
  section('Response times', table(['Thread', 'Jobs', 'Deadline', 'Mean', 'Worst', 'Misses', 'Preemptions'],
      periodic.slice(0, MOST_ROWS).map(({name, jobs, deadline, mean, worst, misses, preemptions}) => [
        name, count(jobs), deadline > 0 ? duration(deadline) : '', duration(mean), duration(worst.response_ns),
        misses > 0 ? {bad: count(misses)} : '0', count(preemptions)])),
  leftOut(periodic, MOST_ROWS, 'thread'), grid);
  for (const thread of periodic.slice(0, MOST_CHARTS).filter(({jobs}) => jobs > 0)) showHistogram(grid, thread);
}

function showLoad(lanes) {
  const STEPS = 50;
  const step = data.end / STEPS;
  const grid = element('div', {className: 'grid wide'});
  section('Core load', grid);
  const scale = {min: 0, max: 100, ticks: {callback: (value) => `${value}%`}};
  const share = (part) => data.cores.map((core) => 100 * core[part] / report.virtual_time_ns);
  chart(grid, 'In the whole run', {
    type: 'bar',
    data: {labels: data.cores.map((_, core) => `core ${core}`), datasets: [
      {label: 'threads', data: share('work'), backgroundColor: FILLS.running},
      {label: 'interrupts and switches', data: share('os'), backgroundColor: FILLS.interrupts}]},
    options: {scales: {x: {stacked: true}, y: {stacked: true, ...scale}}},
  });
  const times = Array.from({length: STEPS}, (_, i) => i * step);
  chart(grid, 'Over time', {
    type: 'line',
    data: {labels: times.map((time) => duration(time, 3)), datasets: lanes.cores.map((lane, core) => ({
      label: `core ${core}`, borderColor: colour(core), backgroundColor: colour(core), borderWidth: 1.5, pointRadius: 0,
      data: times.map((time) => 100 * (lane.coveredUntil(time + step) - lane.coveredUntil(time)) / step)}))},
    options: {scales: {x: {ticks: {maxTicksLimit: 6, maxRotation: 0}}, y: scale}, plugins: {legend: {display: data.cores.length <= 8}}},
  });
}

function showTable(title, noun, titles, items, row, otherwise) {
  section(title, items.length > 0 ? table(titles, items.slice(0, 20).map(row)) : note(otherwise), leftOut(items, 20, noun));
}

showVerdict();
const lanes = readLanes();
const schedule = showSchedule(lanes);
if (periodic.length > 0) {
  if (periodic[0].misses > 0 && periodic[0].worst.release_ns < data.end) zoomTo(schedule, periodic[0].worst);
  showWorstJobs(schedule);
  showResponseTimes();
}
showChains();
showLoad(lanes);
showTable('Locks', 'lock', ['Lock', 'Holds', 'Held', 'Longest hold', 'Waits', 'Waited', 'Longest wait'],
    data.locks.sort((a, b) => b.waits.total - a.waits.total || b.holds.total - a.holds.total),
    ({object, holds, waits}) => [data.objects[object],
      ...[holds, waits].flatMap((tally) => [count(tally.count), duration(tally.total), duration(tally.longest)])],
    'The program took no lock.');
showTable('Caches', 'cache', ['Cache', 'Accesses', 'Misses', 'Miss rate'],
    Object.entries(report.caches ?? {}).filter(([, cache]) => cache.misses !== undefined),
    ([name, {accesses, misses}]) => [name.toUpperCase(), count(accesses), count(misses), percent(misses, accesses)],
    'This target has no caches.');
const profiled = sum(report.functions ?? [], ({time_ns}) => time_ns);
showTable('Hot functions', 'function', ['Function', 'Time', 'Share', 'Instructions'], report.functions ?? [],
    ({name, time_ns, instructions}) => [name, duration(time_ns), percent(time_ns, profiled), count(instructions)],
    'Rebuild the program with rtshim-cc, and run it with --profile.');

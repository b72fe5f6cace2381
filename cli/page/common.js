// What both pages are built from. Names come from the user's program, so they
// only ever become text nodes.
'use strict';

const data = JSON.parse(document.getElementById('data').textContent);
const BAD = '#c0262d';
const PALETTE = ['#3b75af', '#ef8636', '#519e3e', '#8d69b8', '#58bbcc', '#84584e', '#d57dbe', '#b5b83f'];

Chart.defaults.animation = false;
Chart.defaults.maintainAspectRatio = false;
Chart.defaults.font.family = 'system-ui, sans-serif';

function colour(index) {
  return PALETTE[index % PALETTE.length];
}

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function section(title, ...children) {
  return document.body.appendChild(element('section', {}, element('h2', {}, title), ...children));
}

function note(...children) {
  return element('p', {className: 'dim'}, ...children);
}

function key(fill, text) {
  return element('span', {className: 'key'}, element('i', {style: `background: ${fill}`}), text);
}

function verdict(kind, title, ...lines) {
  document.title = `rtshim: ${title}`;
  document.body.append(element('header', {className: kind}, element('h1', {}, title),
      ...lines.map((line) => element('p', {}, line))));
}

// A cell is text, or {bad: text}.
function table(titles, rows) {
  const cell = (value) => element('td', {className: value?.bad ? 'bad' : ''}, value?.bad ?? value ?? '');
  return element('table', {}, element('tr', {}, ...titles.map((title) => element('th', {}, title))),
      ...rows.map((row) => element('tr', {}, ...row.map(cell))));
}

// `parent` must be in the document.
function chart(parent, title, configuration) {
  const canvas = element('canvas', {role: 'img', ariaLabel: title});
  parent.append(element('div', {}, element('h3', {}, title), element('div', {className: 'chart'}, canvas)));
  new Chart(canvas, configuration);
}

function duration(ns, digits = 4) {
  const [scale, unit] = [[1e9, 's'], [1e6, 'ms'], [1e3, 'µs']].find(([least]) => ns >= least) ?? [1, 'ns'];
  return ns === 0 ? '0' : `${Number((ns / scale).toPrecision(digits))} ${unit}`;
}

function count(number, noun = '', plural = `${noun}s`) {
  return number.toLocaleString('en') + (noun && ` ${number === 1 ? noun : plural}`);
}

function percent(part, whole) {
  return whole > 0 ? `${(100 * part / whole).toFixed(1)}%` : '';
}

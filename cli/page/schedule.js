// The zoomable schedule. A drawing costs one search for each pixel of each row,
// however many spans there are; where a pixel holds several, the height of its
// bar is the share of the time that they cover.
'use strict';

// Spans in order of time, which do not overlap.
class Lane {
  constructor() {
    this.begins = [];
    this.ends = [];
    this.subjects = [];
    this.before = [0];  // The length of all earlier spans.
  }

  add(begin, end, subject) {
    begin = Math.min(end, Math.max(begin, this.ends.at(-1) ?? 0));
    this.begins.push(begin);
    this.ends.push(end);
    this.subjects.push(subject);
    this.before.push(this.before.at(-1) + end - begin);
  }

  // The first span that ends after `time`.
  find(time) {
    let low = 0;
    for (let high = this.ends.length; low < high;) {
      const middle = (low + high) >> 1;
      if (this.ends[middle] > time) high = middle;
      else low = middle + 1;
    }
    return low;
  }

  coveredUntil(time) {
    const i = this.find(time);
    return this.before[i] + Math.max(0, time - (this.begins[i] ?? time));
  }
}

// A row is {label, layers}. A layer is {lane, top, height, fill(subject),
// describe(subject)}, and with `solid` it never fades out.
class Schedule {
  static ROW = 24;
  static AXIS = 22;
  static LABELS = 150;

  constructor(rows, end) {
    Object.assign(this, {rows, end});
    this.canvas = element('canvas', {id: 'schedule', tabIndex: 0, role: 'img', ariaLabel: 'Schedule'});
    this.canvas.style.height = `${Schedule.AXIS + rows.length * Schedule.ROW}px`;
    this.tip = element('div', {id: 'tip', hidden: true});
    this.canvas.addEventListener('wheel', (event) => {
      if (event.offsetX < Schedule.LABELS) return;
      event.preventDefault();
      this.zoom(Math.exp(event.deltaY / 400), this.timeAt(event.offsetX));
    }, {passive: false});
    this.canvas.onpointermove = (event) => {
      if (event.buttons) this.pan(-event.movementX / this.width);
      this.point(event);
    };
    this.canvas.onpointerleave = () => this.tip.hidden = true;
    this.canvas.onkeydown = ({key}) => {
      if (key === '+' || key === '-') this.zoom(key === '+' ? 0.5 : 2);
      if (key === 'ArrowLeft' || key === 'ArrowRight') this.pan(key === 'ArrowLeft' ? -0.2 : 0.2);
    };
    addEventListener('resize', () => this.draw());
  }

  get width() {
    return this.canvas.clientWidth - Schedule.LABELS;
  }

  timeAt(x) {
    return this.from + (x - Schedule.LABELS) / this.width * this.length;
  }

  show(from, length) {
    this.length = Math.max(100, Math.min(length, this.end));
    this.from = Math.max(0, Math.min(from, this.end - this.length));
    this.draw();
  }

  zoom(factor, about = this.from + this.length / 2) {
    factor = Math.max(factor, 100 / this.length);
    this.show(about - (about - this.from) * factor, this.length * factor);
  }

  pan(share) {
    this.show(this.from + share * this.length, this.length);
  }

  point(event) {
    const time = this.timeAt(event.offsetX);
    const row = this.rows[Math.floor((event.offsetY - Schedule.AXIS) / Schedule.ROW)];
    const lines = (row?.layers ?? []).flatMap(({lane, describe}) => {
      const i = lane.find(time);
      if (!(lane.begins[i] <= time + this.length / this.width)) return [];
      const length = duration(lane.ends[i] - lane.begins[i]);
      return `${describe(lane.subjects[i])}: ${length} from ${duration(lane.begins[i], 9)}`;
    });
    this.tip.hidden = lines.length === 0 || event.offsetX < Schedule.LABELS;
    this.tip.textContent = [row?.label, ...lines].join('\n');
    this.tip.style.left = `${Math.min(event.clientX + 12, innerWidth - this.tip.offsetWidth - 20)}px`;
    this.tip.style.top = `${event.clientY + 16}px`;
  }

  draw() {
    const {canvas, width} = this;
    canvas.width = canvas.clientWidth * devicePixelRatio;
    canvas.height = canvas.clientHeight * devicePixelRatio;
    const pen = canvas.getContext('2d');
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.translate(Schedule.LABELS, 0);
    pen.font = '12px system-ui, sans-serif';
    this.drawAxis(pen, width);
    this.rows.forEach((row, index) => {
      const y = Schedule.AXIS + index * Schedule.ROW;
      pen.fillStyle = '#1c2430';
      pen.fillText(row.label.slice(0, 32), -Schedule.LABELS, y + 16, Schedule.LABELS - 8);
      for (const layer of row.layers) this.drawLayer(pen, layer, y, width);
    });
  }

  drawAxis(pen, width) {
    const rough = this.length * 110 / width;
    const power = 10 ** Math.floor(Math.log10(rough));
    const step = power * [1, 2, 5, 10].find((factor) => power * factor >= rough);
    for (let n = Math.ceil(this.from / step); n * step < this.from + this.length; ++n) {
      const x = Math.round((n * step - this.from) / this.length * width);
      pen.fillStyle = '#e4e8ee';
      pen.fillRect(x, 0, 1, this.canvas.clientHeight);
      pen.fillStyle = '#5d6878';
      pen.fillText(duration(n * step, 13), x + 4, 13);
    }
  }

  drawLayer(pen, {lane, top, height, fill, solid}, y, width) {
    const perPixel = this.length / width;
    for (let x = 0; x < width;) {
      const i = lane.find(this.from + x * perPixel);
      if (i === lane.ends.length) return;
      x = Math.max(x, Math.floor((lane.begins[i] - this.from) / perPixel));
      const right = Math.max(x + 1, Math.floor(Math.min(width, (lane.ends[i] - this.from) / perPixel)));
      const time = this.from + x * perPixel;
      const crowded = !solid && right === x + 1;
      const share = crowded ? (lane.coveredUntil(time + perPixel) - lane.coveredUntil(time)) / perPixel : 1;
      const tall = Math.max(1, height * share);
      pen.fillStyle = fill(lane.subjects[i]);
      pen.fillRect(x, y + top + height - tall, right - x, tall);
      x = right;
    }
  }
}

// The page's Gantt chart, on which a job can be dragged to a machine and a time while the plan is being adjusted.

import { rectangle } from "../page/bars.js";
import { rowName } from "../page/changes.js";
import { byId, clamp, fill, pointerIn, replace, showTip, svg } from "../page/common.js";
import { clock } from "../page/content.js";
import { Gantt } from "../page/gantt.js";
import { barLabel } from "../page/labels.js";
import { briefDate, machineTitle, stepsAt, stepsOn, wallAt } from "../page/times.js";
import { chooseJob } from "./adjust-screen.js";
import { fixesToCome, fixJob, lengthOn, obstacle, stepsOfText, timeText } from "./fixes.js";
import { showNotice } from "./notice.js";
import { session } from "./session.js";

const PIXELS_OF_A_DRAG = 5;
const PIXELS_OF_A_SNAP = 4;
const ROUND_SECONDS = [60, 300, 900, 1800, 3600];

const isAdjusting = () => document.body.dataset.charts === "adjust";

export class MovableGantt extends Gantt {
  constructor(trail, finder) {
    super(trail, finder);
    this.node.addEventListener("pointerdown", (event) => {
      const bar = isAdjusting() && !event.button && this.barAt(event);
      this.held = bar && { bar, x: event.clientX, y: event.clientY, offset: this.stepsAt(event) - bar.start };
    });
    this.node.addEventListener("pointerup", () => this.drop());
    this.node.addEventListener("pointercancel", () => this.letGo());
  }

  stepsAt(event) {
    return this.view[0] + this.share(event) * this.length;
  }

  draw() {
    super.draw();
    this.ghost = svg("g");
    const planned = isAdjusting() ? fixesToCome(this.plan).map((target) => this.ghostShapes(target)) : [];
    fill(this.node, {}, [this.nowLine(), ...planned, this.ghost]);
  }

  /** Return a line at the time from which the work is planned on, and a veil over what lies before it. */
  nowLine() {
    const now = session.state?.hasEarlier ? stepsOfText(session.options.now ?? "") : NaN;
    if (!(now > this.view[0])) return null;
    const x = this.x(now);
    return svg(
      "g",
      { class: "due-line now" },
      svg("path", { class: "past", d: rectangle(this.left, x, 0, this.bottom) }),
      now <= this.view[1] && [svg("path", { d: `M${x} 0V${this.bottom}` }), svg("text", { x: x + 4, y: 9 }, "now")],
    );
  }

  hover(event) {
    super.hover(event);
    this.node.classList.toggle("on-job", isAdjusting() && Boolean(this.barAt(event)));
  }

  drag(event) {
    if (!this.held) return super.drag(event);
    const { bar, x, y, offset } = this.held;
    this.grip.isDrag ||= Math.hypot(event.clientX - x, event.clientY - y) > PIXELS_OF_A_DRAG;
    if (!this.grip.isDrag) return;
    const lane = this.laneAt(pointerIn(this.node, event)[1]);
    const machine = this.plan.machines[lane];
    const start = this.snapped(clamp(this.stepsAt(event) - offset, Math.max(this.view[0], 0), this.view[1]), bar);
    const end = start + (machine && (lengthOn(bar, machine) ?? bar.length));
    const target = machine && { from: bar, lane, machine, start, end, obstacle: obstacle(bar, machine, start) };
    this.held.target = target;
    replace(this.ghost, target && this.ghostShapes(target));
    const where = target && `${machineTitle(machine)}, ${clock ? briefDate(timeText(start)) : timeText(start)}`;
    showTip(event, [rowName(bar.job), target ? target.obstacle || where : "Let go here to leave it where it is."]);
  }

  /** Return the job's own start if that is near, or else a round time that is a few pixels away at most. */
  snapped(steps, bar) {
    const reach = (PIXELS_OF_A_SNAP * this.length) / (this.right - this.left);
    if (Math.abs(steps - bar.start) <= reach) return bar.start;
    if (!clock) {
      const round = Math.max(10 ** Math.floor(Math.log10(2 * reach)), 1);
      return Math.round(steps / round) * round;
    }
    const round = ROUND_SECONDS.find((seconds) => stepsAt(seconds) >= reach) ?? ROUND_SECONDS.at(-1);
    return Math.max(stepsOn(Math.round(wallAt(steps) / round) * round), 0);
  }

  /** Return an outline where a job is to go, and a line from where it is. */
  ghostShapes(target) {
    const [left, right, top, bottom] = this.box(target);
    const [fromLeft, fromRight, fromTop, fromBottom] = this.box(target.from);
    const line = `M${(fromLeft + fromRight) / 2} ${(fromTop + fromBottom) / 2}L${left} ${(top + bottom) / 2}`;
    return svg(
      "g",
      { class: target.obstacle ? "ghost refused" : "ghost" },
      svg("path", { class: "leader", d: line + rectangle(fromLeft, fromRight, fromTop, fromBottom) }),
      svg("path", { class: "target", d: rectangle(left, Math.max(right, left + 3), top, bottom) }),
      barLabel(target.from.job, null, left, right, top, bottom),
    );
  }

  drop() {
    const { bar, target } = this.held || {};
    this.letGo();
    if (bar) chooseJob(bar, target && !target.obstacle ? target : bar);
    if (target?.obstacle) showNotice(target.obstacle, { kind: "warning" });
    else if (target) fixJob(bar.job, target.machine, timeText(target.start));
  }

  letGo() {
    if (this.held?.target) byId("tip").hidden = true;
    this.held = null;
    replace(this.ghost);
  }
}

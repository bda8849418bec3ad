/** Lines and shapes on a canvas, given in metres. */
import { projector, viewport } from "./camera.js";

/** @import {Camera, Obstacle, Pose} from "./types.js" */

/** @param {string} name One of the colours in base.css. */
export const colour = (name) => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();

export class Pen {
  /**
   * @param {CanvasRenderingContext2D} context
   * @param {Camera} camera
   */
  constructor(context, camera) {
    this.context = context;
    this.scale = camera.scale;
    this.project = projector(camera);
    context.lineCap = context.lineJoin = "round";
    context.beginPath();
  }

  /**
   * Leaves out the points that would not show: those within a pixel of the one before.
   * @param {Pose[]} points
   * @param {boolean} [closed]
   */
  line(points, closed = false) {
    let lastX = Infinity;
    let lastY = 0;
    for (let i = 0; i < points.length; i++) {
      const [x, y] = this.project(points[i]);
      if (Math.abs(x - lastX) + Math.abs(y - lastY) < 0.7 && i + 1 < points.length && points.length > 8) continue;
      this.context[i === 0 ? "moveTo" : "lineTo"]((lastX = x), (lastY = y));
    }
    if (closed && points.length > 0)
      this.context.lineTo(.../** @type {[number, number]} */ (this.project(points[0]).slice(0, 2)));
    return this;
  }

  /**
   * @param {Pose} center
   * @param {number} pixels
   */
  circle(center, pixels) {
    const [x, y] = this.project(center);
    this.context.moveTo(x + pixels, y);
    this.context.arc(x, y, pixels, 0, 2 * Math.PI);
    return this;
  }

  /**
   * Paints what has been drawn since the last time.
   * @param {string} paint
   * @param {{fill?: number, stroke?: number, width?: number, dash?: number[], rule?: CanvasFillRule}} style
   *   `fill` and `stroke` are opacities.
   */
  paint(paint, { fill = 0, stroke = 0, width = 1, dash = [], rule = "nonzero" }) {
    const { context } = this;
    context.fillStyle = context.strokeStyle = paint;
    context.lineWidth = width;
    context.setLineDash(dash);
    if ((context.globalAlpha = fill)) context.fill(rule);
    if ((context.globalAlpha = stroke)) context.stroke();
    context.globalAlpha = 1;
    context.beginPath();
  }

  /**
   * A planar one.
   * @param {Obstacle} obstacle
   * @param {string} paint
   * @param {number} [opacity] Below 1, it gets an outline too.
   */
  obstacle({ polygon, holes = [], circle, wall }, paint, opacity = 1) {
    if (wall)
      return this.line(wall.points).paint(paint, { stroke: opacity, width: Math.max(wall.thickness * this.scale, 1) });
    if (circle) this.circle(circle.center, circle.radius * this.scale);
    for (const ring of polygon ? [polygon, ...holes] : []) this.line(ring, true);
    this.paint(paint, { fill: opacity, stroke: opacity < 1 ? 1 : 0, width: 1.5, rule: "evenodd" });
  }

  /**
   * @param {string} text
   * @param {Pose} at
   * @param {string} paint
   * @param {string} halo
   * @param {number[][]} taken The boxes of earlier labels. One that would overlap them is left out.
   */
  label(text, at, paint, halo, taken) {
    const { context } = this;
    const [x, y] = this.project(at);
    if (x < -100 || y < 0 || x > viewport.width || y > viewport.height + 20) return;
    context.font = "11px system-ui, sans-serif";
    const half = context.measureText(text).width / 2;
    if (taken.some(([left, right, top]) => x - half < right && x + half > left && Math.abs(y - top) < 13)) return;
    taken.push([x - half, x + half, y]);
    Object.assign(context, { strokeStyle: halo, fillStyle: paint, lineWidth: 3, textAlign: "center" });
    context.setLineDash([]);
    context.strokeText(text, x, y - 11);
    context.fillText(text, x, y - 11);
  }
}

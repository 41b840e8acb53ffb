// Which part of the network is in view, and the gestures that change it.
import { allNodes, communityOf, edgesAt, membersOf, nodes, otherEnd } from "./data.js";
import { byId } from "./elements.js";
import { state } from "./state.js";

const SETTLED = 140; // milliseconds after a gesture, during which the old drawing is only stretched

function boxAround(some, strays = 0) {
  const [[left, right], [top, bottom]] = [nodes.x, nodes.y].map((axis) => {
    const sorted = some.map((node) => axis[node]).sort();
    const skipped = Math.floor(strays * some.length);
    return [sorted[skipped], sorted.at(-1 - skipped)];
  });
  return {
    x: (left + right) / 2,
    y: (top + bottom) / 2,
    width: right - left,
    height: bottom - top,
  };
}

const everything = boxAround(allNodes);
const across = Math.max(everything.width, everything.height, 1);
let view = everything;

/** Move to the selected node, or else to the open community, or else show everything. */
export function followSelection() {
  const { node, community } = state;
  const atNode =
    node !== undefined && (!community || communityOf(node, community.scale) === community);
  const members = !atNode && community ? membersOf(community) : [];
  const least = Math.min(across, (7 * across) / Math.sqrt(allNodes.length)); // holds some fifty nodes
  view = everything;
  if (atNode) {
    const [x, y] = [nodes.x[node], nodes.y[node]];
    const far = edgesAt(node)
      .map((edge) => otherEnd(edge, node))
      .map((other) => Math.hypot(nodes.x[other] - x, nodes.y[other] - y))
      .sort();
    const side = Math.max(least, Math.min(across / 2, 2.4 * (far[far.length >> 1] ?? 0)));
    view = { x, y, width: side, height: side };
  } else if (members.length) {
    const { x, y, width, height } = boxAround(members, 0.02);
    const widened = (side) => Math.max(least, Math.min(across, 1.7 * side));
    view = { x, y, width: widened(width), height: widened(height) };
  }
}

/** From the layout's places to pixels, in a drawing of this size. */
export function projection(width, height) {
  const unitOf = (box) =>
    Math.min((width - 40) / (box.width || 1), (height - 40) / (box.height || 1));
  const unit = unitOf(view);
  const [left, top] = [width / 2 - unit * view.x, height / 2 - unit * view.y];
  return { unit, left, top, zoom: unit / unitOf(everything) };
}

/** `redraw` is called when a gesture has ended, and `point` on a hover or a click. */
export function listenToGestures(redraw, point) {
  const [frame, drawing] = [byId("network"), byId("drawing")];
  const now = () => projection(frame.clientWidth, frame.clientHeight);
  const placeOf = ({ clientX, clientY }) => {
    const { left, top } = frame.getBoundingClientRect();
    return [clientX - left, clientY - top];
  };
  let drawnAt, timer, held, dragged, fingers;

  /** Zoom by a factor, and bring what was at the pixel `from` to the pixel `to`. */
  function move(from, to, factor) {
    const before = now();
    drawnAt ??= before;
    factor = Math.max(0.5, Math.min(5000, before.zoom * factor)) / before.zoom;
    const centre = (axis, shift, size) =>
      (from[axis] - shift + (size / 2 - to[axis]) / factor) / before.unit;
    const [x, y] = [
      centre(0, before.left, frame.clientWidth),
      centre(1, before.top, frame.clientHeight),
    ];
    view = { x, y, width: (view.width || 1) / factor, height: (view.height || 1) / factor };
    const { unit, left, top } = now();
    const k = unit / drawnAt.unit;
    drawing.style.transform = `matrix(${k},0,0,${k},${left - k * drawnAt.left},${top - k * drawnAt.top})`;
    clearTimeout(timer);
    timer = setTimeout(settle, SETTLED);
  }

  function settle() {
    drawnAt = undefined;
    drawing.style.transform = "";
    redraw();
  }

  const middle = () => [frame.clientWidth / 2, frame.clientHeight / 2];
  byId("zoom-in").onclick = () => move(middle(), middle(), 2);
  byId("zoom-out").onclick = () => move(middle(), middle(), 0.5);
  byId("zoom-all").onclick = () => {
    view = everything;
    settle();
  };
  frame.addEventListener(
    "wheel",
    (event) => {
      if (!event.ctrlKey && innerWidth < 1100) return; // here the wheel must scroll the page
      event.preventDefault();
      const turn = Math.max(-0.4, Math.min(0.4, event.deltaY / (event.ctrlKey ? 100 : 300)));
      move(placeOf(event), placeOf(event), Math.exp(-turn));
    },
    { passive: false },
  );
  frame.onpointerdown = (event) => {
    [held, dragged] = [placeOf(event), false];
  };
  frame.onpointermove = (event) => {
    const place = placeOf(event);
    if (event.pointerType === "touch") return;
    if (!(event.buttons && held)) return point(place, "hover");
    dragged ||= Math.hypot(place[0] - held[0], place[1] - held[1]) > 4;
    if (!dragged) return;
    move(held, place, 1);
    held = place;
  };
  frame.onpointerleave = () => {
    held = undefined;
    point([-99, -99], "hover");
  };
  frame.onclick = (event) =>
    dragged || event.target.closest("button") || point(placeOf(event), "click");
  const pinch = (event) => {
    const before = fingers;
    fingers = undefined;
    if (event.touches.length !== 2) return;
    event.preventDefault();
    const [[ax, ay], [bx, by]] = [...event.touches].map(placeOf);
    fingers = { middle: [(ax + bx) / 2, (ay + by) / 2], apart: Math.hypot(ax - bx, ay - by) || 1 };
    if (before && event.type === "touchmove")
      move(before.middle, fingers.middle, fingers.apart / before.apart);
  };
  for (const type of ["touchstart", "touchmove"])
    frame.addEventListener(type, pinch, { passive: false });
}

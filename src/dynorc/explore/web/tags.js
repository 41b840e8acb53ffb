// The texts on the drawing of the network: as many as fit, the most important first.
import {
  communityOf,
  count,
  edges,
  endsOf,
  grouped,
  hubsFirst,
  knownBy,
  nodes,
  otherEnd,
} from "./data.js";
import { INK, fitted, shape, textWidth } from "./elements.js";
import { state } from "./state.js";

const [SIZE, TALL] = [11, 15]; // pixels
const MOST_COVERED = 0.14; // of the drawing
const MOST_TAGS = 14; // of communities, or of nodes among many

/**
 * Each tag takes the first of its places that is free, and is left out if none is. A place is the
 * pixel of its middle, or with a `side` of -1 or 1, of its end. Only a vital tag may cover a dot.
 */
export function tags(scene) {
  const { width, height, x, y, radius } = scene;
  const group = shape("g", { class: "tags", "font-size": SIZE });
  const square = (node, reach) => ({
    x: x[node] - reach,
    y: y[node] - reach,
    width: 2 * reach,
    height: 2 * reach,
  });
  const taken = scene.sees(state.node) ? [square(state.node, radius + 5)] : [];
  const dots = scene.few ? Array.from(scene.nodesInView, (node) => square(node, radius)) : [];
  const inside = ([u, v]) => u >= 0 && u <= width && v >= TALL / 2 && v <= height - TALL / 2;
  let spare = MOST_COVERED * width * height;
  for (const wanted of wantedTags(scene)) {
    const { words, places, vital = true, fill = "white", ink = INK, room = 130 } = wanted;
    const text = fitted(words, SIZE, room);
    const wide = textWidth(text, SIZE) + 6;
    const boxAt = ([u, v, side = 0]) => {
      const left = Math.max(0, Math.min(width - wide, u + ((side - 1) * wide) / 2));
      return { x: left, y: v - TALL / 2, width: wide, height: TALL };
    };
    const free = places.filter(inside).map(boxAt).filter(clearOf(taken));
    const box = free.find(clearOf(dots)) ?? (vital && free[0]);
    if (!box) continue;
    taken.push(box);
    group.append(
      shape("rect", { ...box, rx: 3, fill, "fill-opacity": fill === "white" ? 0.8 : 1 }),
      shape("text", { x: box.x + 3, y: box.y + 11.5, fill: ink }, text),
    );
    if ((spare -= box.width * TALL) < 0) break;
  }
  return group;
}

const apart = (a, b) =>
  a.x > b.x + b.width || b.x > a.x + a.width || a.y > b.y + b.height || b.y > a.y + a.height;
const clearOf = (others) => (box) => others.every((other) => apart(box, other));

function* wantedTags({ x, y, sees, radius, nodesInView, few, worst, links }) {
  const { scale, community, node } = state;
  const beside = (one, gap) => [
    ...[-1, 1].map((side) => [x[one], y[one] + side * (gap + TALL / 2)]),
    ...[1, -1].map((side) => [x[one] + side * gap, y[one], side]),
  ];
  if (sees(node)) {
    yield {
      words: nodes.name[node],
      places: beside(node, radius + 7),
      fill: "#fff3d1",
      room: 260,
    };
  }
  if (scale && !community && !few) {
    const parts = [...grouped(nodesInView, (one) => communityOf(one, scale))];
    parts.sort((a, b) => b[1].length - a[1].length);
    for (const [part, members] of parts.slice(0, MOST_TAGS)) {
      if (members.length < nodesInView.length / 100) break;
      const median = (axis) =>
        Float32Array.from(members, (one) => axis[one]).sort()[members.length >> 1];
      const places = [0, 16, -16].map((up) => [median(x), median(y) + up]);
      yield { words: `#${part.number} ${knownBy(part)}`, places };
    }
  }
  for (const edge of worst) {
    const [from, to] = endsOf(edge);
    const along = (t) => [x, y].map((axis) => t * axis[from] + (1 - t) * axis[to]);
    const places = [0.5, 0.35, 0.65, 0.2, 0.8, 0.1, 0.9].map(along);
    yield { words: count(edges.rank[edge]), places, fill: "black", ink: "white" };
  }
  const neighbours = links.map((edge) => otherEnd(edge, node)).sort(hubsFirst);
  const others = few ? [...nodesInView].sort(hubsFirst) : (community?.central ?? []);
  const named = [...new Set([...neighbours, ...others])].filter((one) => sees(one) && one !== node);
  for (const [at, one] of named.slice(0, few ? Infinity : MOST_TAGS).entries()) {
    yield { words: nodes.name[one], places: beside(one, radius + 1), vital: at < MOST_TAGS / 2 };
  }
}

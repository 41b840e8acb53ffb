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

/** Each tag takes the first of its places that is free, and is left out if none is. */
export function tags(scene) {
  const { width, height } = scene;
  const [group, taken] = [shape("g", { class: "tags", "font-size": SIZE }), []];
  const apart = (a, b) => a.x > b.x + b.width || b.x > a.x + a.width || Math.abs(a.y - b.y) > TALL;
  const inside = ([u, v]) => u >= 0 && u <= width && v >= TALL / 2 && v <= height - TALL / 2;
  if (scene.sees(state.node)) {
    const reach = scene.radius + 5; // of the ring around it
    taken.push({
      x: scene.x[state.node] - reach,
      y: scene.y[state.node] - TALL / 2,
      width: 2 * reach,
    });
  }
  let spare = MOST_COVERED * width * height;
  for (const { words, places, fill = "white", ink = INK, room = 130 } of wantedTags(scene)) {
    const text = fitted(words, SIZE, room);
    const size = { width: textWidth(text, SIZE) + 6, height: TALL };
    const leftAt = (u) => Math.max(0, Math.min(width - size.width, u - size.width / 2));
    const boxes = places
      .filter(inside)
      .map(([u, v]) => ({ x: leftAt(u), y: v - TALL / 2, ...size }));
    const box = boxes.find((one) => taken.every((other) => apart(one, other)));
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

function* wantedTags({ x, y, sees, radius, nodesInView, few, worst, links }) {
  const { scale, community, node } = state;
  const beside = (one, gap) => [-gap, gap].map((up) => [x[one], y[one] + up]);
  if (sees(node)) {
    yield {
      words: nodes.name[node],
      places: beside(node, radius + 15),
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
  for (const one of named.slice(0, few ? 3 * MOST_TAGS : MOST_TAGS)) {
    yield { words: nodes.name[one], places: beside(one, radius + 9) };
  }
}

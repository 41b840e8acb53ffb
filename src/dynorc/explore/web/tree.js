// The scales side by side, from coarse to fine. Each community is a bar beside its parent.
import { KNOWN_BY, communityOf, count, counted, fullName, knownBy, nodes, scales } from "./data.js";
import { INK, byId, fitted, picture, shape, wrapped } from "./elements.js";
import { go, state } from "./state.js";

const HEAD = 44; // pixels, as are the next two
const LINE = 13;
const THINNEST = 2;

export const treeKey = () =>
  [
    scales.length > 1 ? "Each column is a scale, from coarse to fine." : "",
    `A bar is a community, with its ${KNOWN_BY} and (its number of nodes).`,
    state.node === undefined ? "" : "The dots mark those that hold the selected node.",
    stretch().size < nodes.total ? "Only the part around the open community is shown." : "",
  ]
    .join(" ")
    .trim();

/** The view closes in on an open community, if that is small. */
function stretch() {
  const { community } = state;
  const whole = { start: 0, size: nodes.total };
  return [whole, community?.parent, community].find((x) => x?.size < 10 * community?.size) ?? whole;
}

function inkOn(colour) {
  const [r, g, b] = [1, 3, 5].map((at) => (Number.parseInt(colour.substr(at, 2), 16) / 255) ** 2.2);
  return 0.21 * r + 0.72 * g + 0.07 * b < 0.22 ? "white" : "black";
}

/** The communities in view, in which each run of thin siblings becomes one bar. */
function barsOf(scale, { start, size }, isThin) {
  const bars = [];
  const inView = scale.communities.filter(
    (x) => x.start < start + size && x.start + x.size > start,
  );
  for (const community of inView.sort((a, b) => a.start - b.start)) {
    const last = bars.at(-1);
    const thin = isThin(community);
    if (thin && last?.thin && last.community.parent === community.parent) {
      Object.assign(last, { size: last.size + community.size, several: last.several + 1 });
    } else bars.push({ community, thin, several: 1, start: community.start, size: community.size });
  }
  return bars;
}

/** Lines of text in the middle of a box. */
function written(lines, { x, y, width, height }, look) {
  const first = y + (height - LINE * lines.length) / 2 + 10;
  const place = (at) => ({ x: x + width / 2, y: first + LINE * at, "pointer-events": "none" });
  return lines.map((line, at) =>
    shape("text", { ...place(at), ...look }, fitted(line, 11, width - 4)),
  );
}

function barShapes({ community, several, size }, box) {
  const { scale, number, colour, parent } = community;
  const lines = Math.floor(box.height / LINE);
  const rect = (look, tip) =>
    shape("rect", { ...box, ...look }, shape("title", {}, fitted(tip, 11, 1500)));
  if (several > 1) {
    const words = [`${count(several)} small`, box.width > 90 ? "communities" : "ones"];
    const look = { fill: parent?.colour ?? INK, "fill-opacity": 0.3 };
    return [rect(look, `${words[0]} communities`), ...written(words.slice(0, lines), box)];
  }
  const name = wrapped(knownBy(community), 11, box.width - 4, lines > 3 ? 2 : 1);
  const words = lines === 1 ? [`#${number} ${name}`] : [`#${number}`, ...name, `(${count(size)})`];
  const look = { fill: colour, "data-level": scale.level, "data-number": number };
  return [
    rect(look, `${fullName(community)} (${counted(size, "node")})`),
    ...written(words.slice(0, lines), box, { fill: inkOn(colour) }),
  ];
}

export function treePicture(width, height) {
  const shown = stretch();
  const [unit, step] = [(height - HEAD - 2) / shown.size, width / scales.length];
  const heightAt = (place) => HEAD + unit * Math.max(0, Math.min(shown.size, place - shown.start));
  const [drawn, marks] = [shape("g", { "text-anchor": "middle", "font-size": 11 }), shape("g", {})];
  for (const scale of scales) {
    const column = { x: scale.level * step + 1, width: step - 2 };
    const head = [count(scale.communities.length), ...scale.standing.split(", ", 2)];
    const weight = { "font-weight": scale === state.scale ? "bold" : "normal" };
    drawn.append(...written(head, { ...column, y: 0, height: HEAD - 4 }, weight));
    const holder = state.node === undefined ? undefined : communityOf(state.node, scale);
    const isThin = (one) => one.size * unit < THINNEST && one !== holder && one !== state.community;
    for (const bar of barsOf(scale, shown, isThin)) {
      const y = heightAt(bar.start);
      const tall = heightAt(bar.start + bar.size) - y;
      const box = { ...column, y, height: tall - Math.min(1, tall / 4) };
      drawn.append(...barShapes(bar, box));
      if (bar.community === state.community) {
        marks.append(shape("rect", { ...box, fill: "none", stroke: "black", "stroke-width": 2.5 }));
      }
      if (bar.community === holder) {
        const place = { cx: box.x + 5, cy: y + Math.min(7, tall / 2) };
        marks.append(shape("circle", { ...place, r: 3.5, stroke: "white" }));
      }
    }
  }
  return picture(width, height, drawn, marks);
}

export function drawTree() {
  const tree = byId("tree");
  byId("tree-key").textContent = treeKey();
  tree.replaceChildren(treePicture(tree.clientWidth, tree.clientHeight));
  tree.onclick = ({ target: { dataset } }) => {
    const community = scales[dataset.level]?.communities[dataset.number];
    if (community) go({ community: community === state.community ? undefined : community });
  };
}

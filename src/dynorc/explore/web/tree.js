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

export function treePicture(width, height) {
  const shown = stretch();
  const [unit, column] = [(height - HEAD - 2) / shown.size, width / scales.length];
  const heightAt = (place) => HEAD + unit * Math.max(0, Math.min(shown.size, place - shown.start));
  const [drawn, marks] = [shape("g", { "text-anchor": "middle", "font-size": 11 }), shape("g", {})];
  const write = (lines, x, middle, look) =>
    lines.forEach((line, at) =>
      drawn.append(
        shape(
          "text",
          { x, y: middle + LINE * (at - lines.length / 2) + 10, "pointer-events": "none", ...look },
          fitted(line, 11, column - 6),
        ),
      ),
    );
  for (const scale of scales) {
    const x = scale.level * column;
    const holder = state.node === undefined ? undefined : communityOf(state.node, scale);
    const isThin = (one) => one.size * unit < THINNEST && one !== holder && one !== state.community;
    write(
      [count(scale.communities.length), ...scale.standing.split(", ")].slice(0, 3),
      x + column / 2,
      HEAD / 2 - 2,
      { "font-weight": scale === state.scale ? "bold" : "normal" },
    );
    for (const { community, several, start, size } of barsOf(scale, shown, isThin)) {
      const [y, tall] = [heightAt(start), heightAt(start + size) - heightAt(start)];
      const box = { x: x + 1, y, width: column - 2, height: tall - Math.min(1, tall / 4) };
      const lines = Math.floor(tall / (LINE + 1));
      const name = wrapped(knownBy(community), 11, column - 6, Math.max(1, Math.min(2, lines - 2)));
      let words = [`#${community.number}`, ...name, `(${count(size)})`];
      if (several > 1) {
        words = [`${count(several)} small`, column > 90 ? "communities" : "ones"];
        const look = { fill: community.parent?.colour ?? INK, "fill-opacity": 0.3 };
        drawn.append(
          shape(
            "rect",
            { ...box, ...look },
            shape("title", {}, `${count(several)} small communities`),
          ),
        );
      } else {
        if (lines === 1) words = [`#${community.number} ${knownBy(community)}`];
        const tip = fitted(`${fullName(community)} (${counted(size, "node")})`, 11, 1500);
        const which = { "data-level": scale.level, "data-number": community.number };
        drawn.append(
          shape("rect", { ...box, ...which, fill: community.colour }, shape("title", {}, tip)),
        );
      }
      const fill = several > 1 ? INK : inkOn(community.colour);
      write(words.slice(0, lines), x + column / 2, y + tall / 2, { fill });
      if (community === state.community) {
        marks.append(shape("rect", { ...box, fill: "none", stroke: "black", "stroke-width": 2.5 }));
      }
      if (community === holder) {
        marks.append(
          shape("circle", { cx: x + 6, cy: y + Math.min(7, tall / 2), r: 3.5, stroke: "white" }),
        );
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

// The network and the tree as files for a paper, each with its title and its key.
import { counted, edges, fullName, nodes, terms } from "./data.js";
import { button, byId, download, fitted, picture, shape, wrapped } from "./elements.js";
import { networkPicture } from "./network.js";
import { keyOf, sceneOf } from "./scene.js";
import { state } from "./state.js";
import { treeKey, treePicture } from "./tree.js";

const [WIDTH, MARGIN, ROW] = [1000, 20, 18];
const INSIDE = WIDTH - 2 * MARGIN;
const MOST_KEYED = 20; // communities
const ENLARGED = 4; // pixels of a PNG for each of the figure's

function figure(subject, drawing, key) {
  const { scale, community } = state;
  const write = (text, x, y, size, room) =>
    shape("text", { x, y, "font-size": size }, fitted(text, size, room));
  const parts = [
    write(nodes.title, MARGIN, 34, 22, INSIDE),
    write(subject, MARGIN, 58, 15, INSIDE),
    drawing,
  ];
  drawing.setAttribute("x", MARGIN);
  drawing.setAttribute("y", 72);
  let y = 72 + drawing.height.baseVal.value + 24;
  const keyed = community ? [community] : (scale?.communities.slice(0, MOST_KEYED) ?? []);
  const rows = Math.ceil(keyed.length / 2);
  keyed.forEach((one, at) => {
    const [left, line] = [MARGIN + (Math.floor(at / rows) * INSIDE) / 2, y + (at % rows) * ROW];
    const words = fullName(one).replace(/^#\d+/, `$& (${counted(one.size, "node")})`);
    parts.push(
      shape("circle", { cx: left + 6, cy: line - 4, r: 6, fill: one.colour }),
      write(words, left + 18, line, 12, INSIDE / (community ? 1 : 2) - 28),
    );
  });
  y += rows * ROW + 4;
  const some = keyed.length < scale?.communities.length ? `${keyed.length} of the ` : "";
  const caption = [
    scale && `The key names ${some || "the "}${scale.name}.`,
    key,
    scale && terms.strong,
    byId("missing").textContent,
  ];
  for (const line of wrapped(caption.filter(Boolean).join(" "), 12, INSIDE)) {
    parts.push(write(line, MARGIN, y, 12, WIDTH));
    y += 16;
  }
  return picture(WIDTH, y, shape("rect", { width: WIDTH, height: y, fill: "white" }), ...parts);
}

function networkFigure() {
  const { clientWidth, clientHeight } = byId("network");
  const scene = sceneOf(INSIDE, Math.round(INSIDE * Math.min(1, clientHeight / clientWidth)));
  const key = `${keyOf(scene)} The rank is by ${edges.score}. ${terms.separation}`;
  return figure(byId("heading").textContent, networkPicture(scene), key);
}

const treeFigure = () =>
  figure("The communities at each scale", treePicture(INSIDE, 720), treeKey());
const asSvg = (svg) =>
  new Blob([new XMLSerializer().serializeToString(svg)], { type: "image/svg+xml" });

async function asPng(svg) {
  const image = Object.assign(new Image(), { src: URL.createObjectURL(asSvg(svg)) });
  await image.decode();
  const canvas = new OffscreenCanvas(ENLARGED * image.width, ENLARGED * image.height);
  canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
  URL.revokeObjectURL(image.src);
  return canvas.convertToBlob();
}

export function offerFigures() {
  for (const [name, make] of Object.entries({ network: networkFigure, tree: treeFigure })) {
    const offer = (format, convert) =>
      button(format, async () =>
        download(await convert(make()), `${name}.${format.toLowerCase()}`),
      );
    byId(`save-${name}`)?.append("Download ", offer("SVG", asSvg), " or ", offer("PNG", asPng));
  }
}

// The panel of words and tables on the selected node, the open community or the whole network.
import {
  allNodes,
  communityOf,
  confidenceOf,
  count,
  counted,
  edges,
  edgesAt,
  fullName,
  hubsFirst,
  labelOf,
  membersOf,
  nodes,
  otherEnd,
  scales,
  terms,
} from "./data.js";
import { byId, communityLink, dot, element, link } from "./elements.js";
import { go, state, whichEdges } from "./state.js";
import {
  communityColumns,
  confidenceColumn,
  degreeColumn,
  edgeColumns,
  memberColumns,
  nodeColumns,
  separationColumn,
  table,
  whereColumn,
} from "./tables.js";

let byDegree;
const holdsNode = (x) => state.node !== undefined && communityOf(state.node, x.scale) === x;
/** Says so where a list is shorter than it would be in the whole network. */
const gaps = (held, all) =>
  held < all ? ` This page holds only ${count(held)} of the ${count(all)}.` : "";
const fileName = (what, { scale, community } = state) =>
  [what, scale?.column, community?.number].filter((x) => x !== undefined).join(" ");

function nodePart(node) {
  const links = edgesAt(node);
  const neighbour = (edge) => otherEnd(edge, node);
  const facts = [
    counted(nodes.degree[node], "neighbour"),
    labelOf(node) && `label ${labelOf(node)}`,
  ];
  const memberships = {
    id: "memberships",
    title: "Its communities",
    marked: (x) => x === state.community,
    items: scales.map((scale) => communityOf(node, scale)),
    columns: [
      {
        title: "of",
        cell: (x) => count(x.scale.communities.length),
        file: { scale: (x) => x.scale.column },
      },
      { title: "community", text: true, cell: communityLink, file: { community: (x) => x.number } },
      confidenceColumn((x) => confidenceOf(node, x.scale)),
    ],
  };
  return element(
    "div",
    { id: "node" },
    element("h2", {}, nodes.name[node]),
    element(
      "p",
      {},
      `${facts.filter(Boolean).join(", ")}. `,
      link({ node: undefined }, "Deselect"),
    ),
    scales.length ? table(memberships) : "",
    table({
      id: "neighbours",
      title: "Neighbours",
      items: links,
      about: [
        "The one across the worst bottleneck comes first.",
        gaps(links.length, nodes.degree[node]),
      ],
      columns: [...nodeColumns(neighbour), ...whereColumn(neighbour), separationColumn],
    }),
  );
}

function communityPart(community) {
  const { scale, parent, children } = community;
  const members = membersOf(community);
  const support =
    community.support === undefined ? "" : `, support ${community.support.toFixed(2)}`;
  const holder = children.find(holdsNode);
  const childTable = {
    id: "children",
    title: `Its children among the ${scales[scale.level + 1]?.name}`,
    items: children,
    columns: communityColumns(),
    marked: holdsNode,
    file: fileName("children"),
    most: Math.max(10, children.indexOf(holder) + 1),
    about: holder ? [`The marked one holds ${nodes.name[state.node]}.`] : [],
  };
  return element(
    "div",
    { id: "community" },
    element("h2", {}, dot(community), `Community ${fullName(community)}`),
    element(
      "p",
      {},
      `One of the ${scale.name}, with ${counted(community.size, "node")}${support}. `,
      `The split that made it is ${community.strong ? "strong" : "weak"}. `,
      ...(parent
        ? [
            "It is part of ",
            link({ community: parent }, dot(parent), `#${parent.number}`),
            ` of the ${parent.scale.name}.`,
          ]
        : []),
    ),
    children.length ? table(childTable) : "",
    bottleneckTable(),
    table({
      id: "members",
      title: "Members",
      items: members,
      columns: memberColumns(),
      most: 20,
      about: ["The most central comes first.", gaps(members.length, community.size)],
      marked: (node) => node === state.node,
      file: fileName("members"),
    }),
  );
}

function wholePart() {
  const { scale } = state;
  byDegree ??= allNodes.slice().sort(hubsFirst);
  return element(
    "div",
    { id: "whole" },
    scale
      ? table({
          id: "communities",
          title: "Communities",
          items: scale.communities,
          marked: holdsNode,
          columns: communityColumns(),
          file: fileName("communities"),
        })
      : "",
    bottleneckTable(),
    table({
      id: "nodes",
      title: "Nodes",
      items: byDegree,
      file: fileName("nodes"),
      about: ["The one with most neighbours comes first.", gaps(byDegree.length, nodes.total)],
      columns: [...nodeColumns(), ...whereColumn(), degreeColumn],
    }),
  );
}

function bottleneckTable() {
  const onchange = ({ target }) => go({ choice: target.checked ? "yes" : "no" });
  const filter = element(
    "label",
    {},
    element("input", { id: "between", type: "checkbox", checked: state.between, onchange }),
    "only those between communities",
  );
  const partial = edges.complete < edges.total;
  return table({
    id: "bottlenecks",
    title: "Bottlenecks",
    items: state.bottlenecks,
    columns: edgeColumns(),
    file: fileName("bottlenecks"),
    about: [
      `${terms.separation} ${partial ? "The" : "All"} ${whichEdges()} are listed, worst first, `,
      "each with its rank in the whole network. ",
      ...edges.ties.map((sentence) => `${sentence} `),
      partial ? `After rank ${count(edges.complete)}, this page lacks some. ` : "",
      state.scale ? filter : "",
    ],
  });
}

export function drawDetails() {
  const { node, community, stranger } = state;
  const whole = link({ node: undefined, community: undefined }, "← The whole network");
  byId("details").replaceChildren(
    node !== undefined || community ? whole : "",
    element("p", { className: "notice" }, stranger ? `This page has no node “${stranger}”.` : ""),
    node === undefined ? "" : nodePart(node),
    community ? communityPart(community) : wholePart(),
  );
}

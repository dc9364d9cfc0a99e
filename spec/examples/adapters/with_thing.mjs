// @thi.ng/k-means with its medians and the Manhattan distance: node with_thing.mjs
import { createInterface } from "node:readline";
import { defManhattan } from "@thi.ng/distance";
import { kmeans, medians } from "@thi.ng/k-means";

let rows = [];
for await (const line of createInterface({ input: process.stdin })) {
  rows.push(line.split(" ").map(Number));
  const [n, d, k, maxIter] = rows[0];
  if (rows.length <= n + k) continue;
  const options = { initial: rows.slice(1 + n), maxIter, strategy: medians, dist: defManhattan(d) };
  const clusters = kmeans(k, rows.slice(1, 1 + n), options), labels = [];
  clusters.forEach(({ items }, j) => items.forEach((i) => (labels[i] = j)));
  console.log(`centers ${clusters.flatMap((c) => c.centroid).join(" ")} labels ${labels.join(" ")} end`);
  rows = [];
}

/** Walks over terms, formulas, facts and any other graph. None uses recursion, since these can be very deep. */

/** All that the roots lead to, themselves included, the nearest first. */
export function reach<Node>(roots: Iterable<Node>, partsOf: (node: Node) => Iterable<Node>): Set<Node> {
  const reached = new Set(roots);
  for (const node of reached) for (const part of partsOf(node)) reached.add(part);
  return reached;
}

/** All that the roots lead to, each after its parts. The last root and the last part are entered first. */
export function postorder<Node>(roots: Iterable<Node>, partsOf: (node: Node) => Iterable<Node>): Node[] {
  const ordered: Node[] = [];
  const isListed = new Map<Node, boolean>();
  const pending = [...roots];
  while (pending.length > 0) {
    const node = pending[pending.length - 1];
    const listed = isListed.get(node);
    if (listed === undefined) {
      isListed.set(node, false);
      for (const part of partsOf(node)) if (!isListed.has(part)) pending.push(part);
      continue;
    }
    pending.pop();
    if (!listed) ordered.push(node);
    isListed.set(node, true);
  }
  return ordered;
}

/**
 * Extends a table to the root: calls `enter`, which must add the node, on each missing one after its parts.
 * Unlike `postorder` it keeps no table of its own, and the graph must have no cycle.
 */
export function fillIn<Node>(
  table: { has(node: Node): boolean },
  root: Node,
  partsOf: (node: Node) => Iterable<Node>,
  enter: (node: Node) => void,
): void {
  const pending = [root];
  while (pending.length > 0) {
    const depth = pending.length;
    const node = pending[depth - 1];
    if (!table.has(node)) {
      for (const part of partsOf(node)) if (!table.has(part)) pending.push(part);
      if (pending.length > depth) continue;
      enter(node);
    }
    pending.pop();
  }
}

/** The nodes of a tree for which `partsOf` is undefined, from left to right. */
export function leavesOf<Node>(roots: readonly Node[], partsOf: (node: Node) => readonly Node[] | undefined): Node[] {
  const leaves: Node[] = [];
  const pending = roots.toReversed();
  while (pending.length > 0) {
    const node = pending.pop() as Node;
    const parts = partsOf(node);
    if (parts) for (let i = parts.length - 1; i >= 0; i--) pending.push(parts[i]);
    else leaves.push(node);
  }
  return leaves;
}

/** Combines each node of a tree with the values of its parts, from the leaves up and from left to right. */
export function foldTree<Node, Value>(
  root: Node,
  partsOf: (node: Node) => readonly Node[],
  combine: (node: Node, values: Value[]) => Value,
): Value {
  const frameOf = (node: Node) => ({ node, parts: partsOf(node), values: [] as Value[] });
  const frames = [frameOf(root)];
  for (;;) {
    const { node, parts, values } = frames[frames.length - 1];
    if (values.length < parts.length) {
      frames.push(frameOf(parts[values.length]));
      continue;
    }
    const value = combine(node, values);
    frames.pop();
    if (frames.length === 0) return value;
    frames[frames.length - 1].values.push(value);
  }
}

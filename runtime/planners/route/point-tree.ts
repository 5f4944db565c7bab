import type { Position } from "../../geometry/vector.ts";

interface Branch {
  /** The box around its points: the lowest x, y and z, then the highest. */
  box: number[];
  /** Empty once it has been split. */
  members: number[];
  axis: number;
  cut: number;
  halves: [Branch, Branch] | undefined;
}

const LEAF_SIZE = 12;

/** A k-d tree (Bentley, 1975) that grows a point at a time. Points are numbered as they come. */
export class PointTree {
  readonly points: Position[] = [];
  /** How many points and boxes searches have looked at. */
  looks = 0;
  private readonly root = createBranch();

  add(point: Position): number {
    const index = this.points.push(point) - 1;
    let branch = this.root;
    while (branch.halves) {
      enclose(branch.box, point);
      branch = branch.halves[point[branch.axis] < branch.cut ? 0 : 1];
    }
    this.join(branch, index);
    if (branch.members.length > LEAF_SIZE) this.split(branch);
    return index;
  }

  /** Up to `count` points that are within `reach` of a target, the nearest first. */
  nearest(target: Position, count: number, reach = Infinity): number[] {
    const [x, y, z] = target;
    const found: number[] = [];
    const squares: number[] = [];
    let limit = reach * reach;
    const pending = [this.root];
    for (let branch = pending.pop(); branch; branch = pending.pop()) {
      const { box, halves, members } = branch;
      const dx = Math.max(box[0] - x, 0, x - box[3]);
      const dy = Math.max(box[1] - y, 0, y - box[4]);
      const dz = Math.max(box[2] - z, 0, z - box[5]);
      this.looks++;
      if (dx * dx + dy * dy + dz * dz > limit) continue;
      if (halves) {
        const nearer = target[branch.axis] < branch.cut ? 0 : 1;
        pending.push(halves[1 - nearer], halves[nearer]);
      }
      this.looks += members.length;
      for (const index of members) {
        const point = this.points[index];
        const square = (point[0] - x) ** 2 + (point[1] - y) ** 2 + (point[2] - z) ** 2;
        if (square > limit) continue;
        let at = Math.min(found.length, count - 1);
        for (; at > 0 && squares[at - 1] > square; at--) {
          found[at] = found[at - 1];
          squares[at] = squares[at - 1];
        }
        found[at] = index;
        squares[at] = square;
        if (found.length === count) limit = squares[count - 1];
      }
    }
    return found;
  }

  private join(leaf: Branch, index: number): void {
    leaf.members.push(index);
    enclose(leaf.box, this.points[index]);
  }

  private split(leaf: Branch): void {
    const { box, members } = leaf;
    const sides = [0, 1, 2].map((axis) => box[axis + 3] - box[axis]);
    const axis = sides.indexOf(Math.max(...sides));
    const cut = box[axis] + sides[axis] / 2;
    if (cut <= box[axis]) return;
    const halves: [Branch, Branch] = [createBranch(), createBranch()];
    for (const index of members) this.join(halves[this.points[index][axis] < cut ? 0 : 1], index);
    Object.assign(leaf, { members: [], axis, cut, halves });
  }
}

function createBranch(): Branch {
  const box = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
  return { box, members: [], axis: 0, cut: 0, halves: undefined };
}

function enclose(box: number[], point: Position): void {
  for (let axis = 0; axis < 3; axis++) {
    box[axis] = Math.min(box[axis], point[axis]);
    box[axis + 3] = Math.max(box[axis + 3], point[axis]);
  }
}

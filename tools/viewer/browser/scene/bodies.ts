import {
  BoxGeometry,
  type BufferGeometry,
  CircleGeometry,
  Color,
  ConeGeometry,
  CylinderGeometry,
  Group,
  InstancedMesh,
  Matrix4,
  MeshBasicMaterial,
  MeshLambertMaterial,
  TorusGeometry,
  Vector3,
} from "three";
import { mergeGeometries } from "three/addons/utils/BufferGeometryUtils.js";
import { POSE_SIZE } from "../../../../runtime/executor/trace.ts";
import type { Player } from "../player.ts";
import type { Spot } from "./camera.ts";
import { BEHIND_GLASS, onLayer } from "./layers.ts";

/** A body of a smaller radius than this, in pixels, would be lost under its marker. */
const LEAST_RADIUS = 2;

/** The robots at their true size, each with a white nose, and the shadows of those in the air. */
export class Bodies {
  readonly group = new Group();
  private readonly player: Player;
  private readonly kinds: Record<
    "air" | "ground",
    Record<"body" | "nose" | "ghost", InstancedMesh>
  >;
  private readonly shadows: InstancedMesh;

  constructor(player: Player) {
    this.player = player;
    const count = player.replay.robots.length;
    const behind = new MeshBasicMaterial({ opacity: 0.5, ...BEHIND_GLASS });
    const kindOf = (body: BufferGeometry, nose: BufferGeometry): Bodies["kinds"]["air"] => {
      const kind = {
        body: onLayer("robot", new InstancedMesh(body, new MeshLambertMaterial(), count)),
        nose: onLayer("robot", new InstancedMesh(nose, new MeshBasicMaterial(), count)),
        ghost: onLayer("ghost", new InstancedMesh(body, behind, count)),
      };
      kind.body.setColorAt(0, new Color());
      kind.nose.instanceMatrix = kind.ghost.instanceMatrix = kind.body.instanceMatrix;
      kind.ghost.instanceColor = kind.body.instanceColor;
      this.group.add(...Object.values(kind));
      return kind;
    };
    const puck = new CylinderGeometry(1, 1, 0.6, 24).rotateX(Math.PI / 2).translate(0, 0, 0.3);
    this.kinds = {
      air: kindOf(quadrotor(), pointer(0.2, 0.7).translate(0.65, 0, 0.1)),
      ground: kindOf(puck, pointer(0.42, 0.9).scale(1, 1, 0.2).translate(0.45, 0, 0.62)),
    };
    const shade = new MeshBasicMaterial({ color: "black", opacity: 0.55 });
    this.shadows = onLayer("shadow", new InstancedMesh(new CircleGeometry(1, 16), shade, count));
    this.group.add(this.shadows);
  }

  update(spots: (Spot | undefined)[]): void {
    const { kinds, shadows } = this;
    const { poses, colours, replay } = this.player;
    const [matrix, size, colour] = [new Matrix4(), new Vector3(), new Color()];
    kinds.air.body.count = kinds.ground.body.count = shadows.count = 0;
    replay.robots.forEach(({ radius, flies }, robot) => {
      if (radius * (spots[robot]?.scale ?? 0) < LEAST_RADIUS) return;
      const [x, y, z, yaw] = poses.subarray(robot * POSE_SIZE);
      const { body } = flies ? kinds.air : kinds.ground;
      matrix.makeRotationZ(yaw).scale(size.setScalar(radius)).setPosition(x, y, z);
      body.setColorAt(body.count, colour.set(colours[robot]));
      body.setMatrixAt(body.count++, matrix);
      if (flies) shadows.setMatrixAt(shadows.count++, matrix.setPosition(x, y, 0));
    });
    shadows.instanceMatrix.needsUpdate = true;
    for (const { body, nose, ghost } of Object.values(kinds)) {
      nose.count = ghost.count = body.count;
      body.instanceMatrix.needsUpdate = true;
      if (body.instanceColor) body.instanceColor.needsUpdate = true;
    }
  }
}

/** Its rotors' guards just touch the unit circle. */
function quadrotor(): BufferGeometry {
  const turns = [1, 3, 5, 7].map((eighths) => (eighths * Math.PI) / 4);
  return mergeGeometries([
    new BoxGeometry(0.55, 0.42, 0.28),
    ...turns.flatMap((turn) => [
      new BoxGeometry(0.6, 0.13, 0.1).translate(0.3, 0, 0).rotateZ(turn),
      new TorusGeometry(0.32, 0.08, 4, 12).translate(0.6, 0, 0.08).rotateZ(turn),
    ]),
  ]);
}

/** A cone that points east. */
function pointer(radius: number, length: number): BufferGeometry {
  return new ConeGeometry(radius, length, 4).rotateZ(-Math.PI / 2);
}

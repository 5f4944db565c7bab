import { Box3, DirectionalLight, HemisphereLight, Scene, Vector3, WebGLRenderer } from "three";
import { POSE_SIZE } from "../../../../runtime/executor/trace.ts";
import { Surface } from "../dom.ts";
import type { Player } from "../player.ts";
import { COLOURS } from "../theme.ts";
import { Bodies } from "./bodies.ts";
import { Cameras, OUTLOOKS } from "./camera.ts";
import { Floor } from "./floor.ts";
import { Markers } from "./markers.ts";
import { Obstacles } from "./obstacles.ts";
import { PlannedPaths } from "./planned-paths.ts";
import { PotentialField } from "./potential-field.ts";
import { Searches } from "./searches.ts";
import { Trails } from "./trails.ts";

/** A flight that spans less than this share of its map is framed by itself at first. */
const SMALL_FLIGHT = 0.15;

export interface Settings {
  /** How far back the trails reach, in seconds. */
  trail: number;
  lowWalls: boolean;
  /** The camera keeps the picked robot in the middle. */
  follow: boolean;
  /** Whether the plan's paths, the potential field and a search's signal are drawn. */
  planned: boolean;
  field: boolean;
  signal: boolean;
}

/** The world and its robots, drawn. */
export class Stage {
  readonly overlay = new Surface("fill");
  readonly cameras: Cameras;
  readonly markers: Markers;
  private readonly player: Player;
  private readonly renderer: WebGLRenderer;
  private readonly scene = new Scene();
  private readonly floor: Floor;
  private readonly obstacles: Obstacles;
  private readonly bodies: Bodies;
  private readonly trails: Trails;
  private readonly paths: PlannedPaths;
  private readonly field: PotentialField;
  private readonly searches: Searches;
  /** The whole map and the flight alone, in the order in which they are framed. */
  private readonly frames: Box3[];

  constructor(player: Player, canvas: HTMLCanvasElement, context: WebGL2RenderingContext) {
    const { replay } = player;
    this.player = player;
    this.renderer = new WebGLRenderer({ canvas, context });
    this.renderer.setClearColor(COLOURS.back);
    const flight = extentOf(player);
    const map = new Box3(new Vector3(...replay.bounds.min), new Vector3(...replay.bounds.max));
    const world = map.clone().union(flight);
    // Over robots that stay on the ground, the air is not worth framing.
    const whole = world.clone();
    const airborne = replay.robots.some(({ flies }) => flies);
    if (!airborne) whole.max.z = flight.max.z;
    const span = (box: Box3): number => box.getSize(new Vector3()).setZ(0).length();
    this.frames = span(flight) < SMALL_FLIGHT * span(map) ? [flight, whole] : [whole, flight];
    const outlook = airborne ? OUTLOOKS.air : OUTLOOKS.ground;
    this.cameras = new Cameras(this.overlay.canvas, world, outlook, () => player.redraw());
    this.cameras.frame(this.frames[0]);
    this.markers = new Markers(player, this.cameras, this.overlay);
    this.floor = new Floor(replay);
    this.obstacles = new Obstacles(replay);
    this.bodies = new Bodies(player);
    this.trails = new Trails(player, this.cameras);
    this.paths = new PlannedPaths(replay);
    this.field = new PotentialField(player);
    this.searches = new Searches(player, this.cameras, this.overlay);
    const [sky, sun] = [
      new HemisphereLight("white", "#404858", 1.9),
      new DirectionalLight("white", 1.5),
    ];
    sky.position.set(0, 0, 1);
    sun.position.set(0.25, -0.6, 1);
    this.scene.add(
      sky,
      sun,
      this.floor.group,
      this.obstacles.group,
      this.bodies.group,
      this.trails.group,
      this.paths.group,
      this.field.mesh,
    );
  }

  /** Frames the whole map and the flight alone by turns. */
  fit(): void {
    if (this.cameras.isFraming(this.frames[0])) this.frames.reverse();
    this.cameras.frame(this.frames[0]);
  }

  draw({ trail, lowWalls, follow, planned, field, signal }: Settings): void {
    const { overlay, cameras, markers, renderer } = this;
    const { picked, poses, time } = this.player;
    overlay.clear();
    const { width, height } = overlay.canvas;
    if (width === 0 || height === 0) return;
    if (renderer.domElement.width !== width || renderer.domElement.height !== height) {
      renderer.setSize(width, height, false);
    }
    cameras.resize(overlay.width, overlay.height);
    if (follow && picked !== undefined)
      cameras.centreOn(new Vector3().fromArray(poses, picked * POSE_SIZE));
    cameras.prepare();
    markers.locate();
    const wallHeight = lowWalls ? this.obstacles.lowered : 1;
    this.floor.update(cameras, wallHeight);
    this.obstacles.update(time, wallHeight);
    this.bodies.update(markers.spots);
    this.trails.update(trail);
    this.paths.update(planned, cameras.scaleAt());
    this.field.update(field);
    renderer.render(this.scene, cameras.camera);
    this.floor.annotate(overlay, cameras);
    this.searches.draw(signal);
    markers.draw(this.searches.taken);
  }
}

/** Where the robots go, with some room around it and the floor beneath. */
function extentOf({ tracks: { poses }, replay }: Player): Box3 {
  const [box, point] = [new Box3(), new Vector3()];
  for (let at = 0; at < poses.length; at += POSE_SIZE)
    box.expandByPoint(point.fromArray(poses, at));
  const room = 4 * replay.robots.reduce((most, { radius }) => Math.max(most, radius), 0);
  box.min.z = Math.min(box.min.z, 0);
  return box.expandByVector(point.set(room, room, 0));
}

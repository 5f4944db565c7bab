import {
  type Box3,
  Matrix4,
  MOUSE,
  OrthographicCamera,
  PerspectiveCamera,
  TOUCH,
  Vector3,
} from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";

const FIELD_OF_VIEW = 32;
const TANGENT = Math.tan((FIELD_OF_VIEW * Math.PI) / 360);
/** From the south and a little to the west; more steeply for a floor plan, to see into its aisles. */
export const OUTLOOKS = {
  air: new Vector3(-0.22, -0.8, 0.56).normalize(),
  ground: new Vector3(-0.08, -0.52, 0.85).normalize(),
};
/** What a framed box leaves free around it for tools and labels, in pixels. */
const MARGINS = { left: 40, right: 24, top: 52, bottom: 46 };

/** A place in the view, in pixels, and how many pixels a metre takes there. */
export interface Spot {
  x: number;
  y: number;
  scale: number;
}

/** A camera that orbits, and one that looks straight down with north up and no perspective. */
export class Cameras {
  top = false;
  private readonly orbit = new PerspectiveCamera(FIELD_OF_VIEW);
  private readonly plan = new OrthographicCamera();
  private readonly orbitControls: OrbitControls;
  private readonly planControls: OrbitControls;
  /** Holds all that is drawn. */
  private readonly world: Box3;
  private readonly outlook: Vector3;
  /** Kept in view as the window changes, until the user moves the camera. */
  private framed: Box3 | undefined;
  private width = 1;
  private height = 1;
  private readonly toView = new Matrix4();
  private readonly point = new Vector3();

  constructor(surface: HTMLElement, world: Box3, outlook: Vector3, onChange: () => void) {
    this.outlook = outlook;
    this.world = world;
    this.orbit.up.set(0, 0, 1);
    this.orbitControls = new OrbitControls(this.orbit, surface);
    this.orbitControls.maxPolarAngle = Math.PI / 2;
    this.orbitControls.screenSpacePanning = false;
    this.orbitControls.minDistance = 0.2;
    this.planControls = new OrbitControls(this.plan, surface);
    this.planControls.enableRotate = false;
    this.planControls.mouseButtons.LEFT = MOUSE.PAN;
    this.planControls.touches.ONE = TOUCH.PAN;
    for (const controls of [this.orbitControls, this.planControls]) {
      controls.zoomToCursor = true;
      controls.addEventListener("change", onChange);
      controls.addEventListener("start", () => (this.framed = undefined));
    }
    this.setTop(false);
  }

  get camera(): PerspectiveCamera | OrthographicCamera {
    return this.top ? this.plan : this.orbit;
  }

  get target(): Vector3 {
    return (this.top ? this.planControls : this.orbitControls).target;
  }

  setTop(top: boolean): void {
    this.top = top;
    this.orbitControls.enabled = !top;
    this.planControls.enabled = top;
  }

  resize(width: number, height: number): void {
    if (width === this.width && height === this.height) return;
    [this.width, this.height] = [width, height];
    this.orbit.aspect = width / height;
    // One unit is a pixel, so that the zoom is pixels to a metre.
    Object.assign(this.plan, {
      left: -width / 2,
      right: width / 2,
      top: height / 2,
      bottom: -height / 2,
    });
    if (this.framed) this.frame(this.framed);
  }

  /** Fits a box into both views. */
  frame(box: Box3): void {
    this.framed = box;
    const { outlook } = this;
    const { left, right, top, bottom } = MARGINS;
    const room = [this.width - left - right, this.height - top - bottom].map((side) =>
      Math.max(1, side),
    );
    const [centre, size] = [box.getCenter(new Vector3()), box.getSize(new Vector3())];
    const zoom = Math.min(room[0] / size.x, room[1] / size.y);
    const [x, y] = [centre.x - (left - right) / 2 / zoom, centre.y + (top - bottom) / 2 / zoom];
    this.plan.zoom = zoom;
    this.plan.position.set(x, y, this.world.max.z + 1);
    this.planControls.target.set(x, y, 0);
    this.planControls.update();

    // Each side of the view is a plane through the eye, and is pushed in until it meets the box.
    const across = new Vector3(0, 0, 1).cross(outlook).normalize();
    const sides = [
      { axis: across, half: this.width / 2, margins: [right, left] },
      { axis: outlook.clone().cross(across), half: this.height / 2, margins: [top, bottom] },
    ].map(({ axis, half, margins }) => {
      const slopes = margins.map((margin) => Math.max(1, half - margin) / this.perspectiveAt(1));
      const reaches = slopes.map((slope, side) => {
        const { x, y, z } = outlook
          .clone()
          .multiplyScalar(slope)
          .addScaledVector(axis, side === 0 ? 1 : -1);
        return (Math.abs(x) * size.x + Math.abs(y) * size.y + Math.abs(z) * size.z) / 2;
      });
      return {
        axis,
        slopes,
        reaches,
        distance: (reaches[0] + reaches[1]) / (slopes[0] + slopes[1]),
      };
    });
    const distance = Math.max(sides[0].distance, sides[1].distance);
    const target = this.orbitControls.target.copy(centre);
    for (const { axis, slopes, reaches } of sides) {
      target.addScaledVector(
        axis,
        (reaches[0] - reaches[1] - distance * (slopes[0] - slopes[1])) / 2,
      );
    }
    this.orbit.position.copy(target).addScaledVector(outlook, distance);
    // The view turns about a point at the box's middle height.
    target.addScaledVector(outlook, (centre.z - target.z) / outlook.z);
    this.orbitControls.update();
  }

  isFraming(box: Box3): boolean {
    return this.framed === box;
  }

  /** Moves both views to a point, and keeps their angle and distance. */
  centreOn(point: Vector3): void {
    this.framed = undefined;
    this.orbit.position.add(point).sub(this.orbitControls.target);
    this.orbitControls.target.copy(point);
    this.plan.position.setX(point.x).setY(point.y);
    this.planControls.target.set(point.x, point.y, 0);
  }

  /** Call before drawing or projecting. */
  prepare(): void {
    const { camera, world } = this;
    const reach = world.distanceToPoint(camera.position) + world.getSize(this.point).length();
    camera.near = this.top ? 0 : camera.position.distanceTo(this.target) / 100;
    camera.far = 2 * reach + 200 * camera.near;
    camera.updateProjectionMatrix();
    camera.updateMatrixWorld();
    this.toView.copy(camera.matrixWorldInverse);
  }

  /** Absent behind the camera. */
  project(x: number, y: number, z: number): Spot | undefined {
    const point = this.point.set(x, y, z).applyMatrix4(this.toView);
    if (!this.top && -point.z < this.orbit.near) return undefined;
    const scale = this.scaleAt(-point.z);
    return { x: this.width / 2 + point.x * scale, y: this.height / 2 - point.y * scale, scale };
  }

  /** Pixels to a metre, at the middle of the view unless a depth is given. */
  scaleAt(depth = this.orbit.position.distanceTo(this.orbitControls.target)): number {
    return this.top ? this.plan.zoom : this.perspectiveAt(depth);
  }

  /** The angle from the top of the view to north, clockwise. */
  north(): number {
    return this.top ? 0 : this.orbitControls.getAzimuthalAngle();
  }

  private perspectiveAt(depth: number): number {
    return this.height / (2 * TANGENT * depth);
  }
}

// A crazyflies.yaml for the exported drones, with Crazyswarm2's usual settings.
import { endpointOf, parseLink, parseRadio, uriOf } from "../../../../compiler/ir/link.ts";
import type { Plan } from "../../../../compiler/ir/plan.ts";
import type { Vector3 } from "../../../../compiler/ir/world.ts";
import type { Carried } from "../../../export/target.ts";

export interface Drone extends Carried {
  start: Vector3;
  uri: string;
  /** The mission gives it no link, so its URI is made up. */
  isPlaceholder: boolean;
}

/** Of made-up URIs: the drones on a dongle, and the channels of the dongles. */
const SHARING = 12;
const CHANNELS = [80, 90, 100, 70, 60, 50, 40, 30, 20, 10];

export function dronesOf({ mission }: Plan, carried: readonly Carried[]): Drone[] {
  const taken = new Set(mission.robots.map(({ link }) => link && endpointOf(link, undefined)));
  let made = 0;
  const makeUp = (): string => {
    const dongle = Math.floor(made++ / SHARING);
    const address = (0xe7e7e7e700 + made).toString(16).toUpperCase();
    const uri = `radio://${dongle}/${CHANNELS[dongle % CHANNELS.length]}/2M/${address}`;
    return taken.has(endpointOf(parseLink(uri), undefined)) ? makeUp() : uri;
  };
  return carried.map((each) => {
    const { link, start } = mission.robots[each.robot];
    const uri = link && uriOf(link);
    return { ...each, start, uri: uri ? spellOut(uri) : makeUp(), isPlaceholder: !uri };
  });
}

/** Crazyswarm2 has no defaults for a radio's URI, and takes the drone's id from its last two digits. */
function spellOut(uri: string): string {
  if (!/^radio:/i.test(uri)) return uri;
  const { dongle, channel, rate, address } = parseRadio(uri);
  return `radio://${dongle}/${channel}/${rate}/${address}`;
}

/** ROS refuses a list that mixes whole numbers with others. */
export function asFloats(values: readonly number[]): string {
  return `[${values.map((value) => (value + 0).toFixed(9).replace(/(\.\d+?)0+$/, "$1")).join(", ")}]`;
}

/** In quotes and in ASCII, as both YAML and Python read it. */
export function asString(text: string): string {
  const escape = (letter: string): string =>
    `\\U${letter.codePointAt(0)!.toString(16).padStart(8, "0")}`;
  return JSON.stringify(text).replace(/[^ -~]/gu, escape);
}

export function fleetFile(drones: readonly Drone[]): string {
  const robots = drones.map(
    ({ stem, uri, isPlaceholder, start }) => `  ${stem}:
    enabled: true
    uri: ${asString(uri)}${isPlaceholder ? " # made up: give this drone's own" : ""}
    initial_position: ${asFloats(start)}
    type: cf21
`,
  );
  return `# Written by Skein. Check robot_types against your own motion capture.
# For a Crazyflie 2.1 Brushless, add \`ctrlMel: { massThrust: 81919.0 }\` to firmware_params.
fileversion: 3

robots:
${robots.join("")}
robot_types:
  cf21:
    motion_capture:
      tracking: librigidbodytracker
      marker: default_single_marker
      dynamics: default
    big_quad: false
    battery:
      voltage_warning: 3.8
      voltage_critical: 3.7

all:
  firmware_logging:
    enabled: true
    default_topics:
      pose:
        frequency: 10
      status:
        frequency: 1
  firmware_params:
    commander:
      enHighLevel: 1
    stabilizer:
      estimator: 2
      controller: 2
    locSrv:
      extPosStdDev: 0.001
      extQuatStdDev: 0.05
  reference_frame: world
  broadcasts:
    num_repeats: 15
    delay_between_repeats_ms: 1
`;
}

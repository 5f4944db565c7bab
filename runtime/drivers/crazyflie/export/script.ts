// The Crazyswarm2 script that plays an export. Only numbers, stems and URIs are put into it.
import type { Plan } from "../../../../compiler/ir/plan.ts";
import { vehicleOf } from "../../../../compiler/ir/mission.ts";
import { lightsOf } from "../../../export/colour.ts";
import { isParked } from "../onboard/stretches.ts";
import { asFloats, asString, type Drone } from "./fleet-file.ts";

/** Metres from its start at which a drone may stand, if its tracking error is less. */
const LEAST_LEEWAY = 0.05;

export function scriptOf(plan: Plan, drones: readonly Drone[]): string {
  const rows = drones.map(({ robot, stem, uri, isPlaceholder, start }) => {
    const leeway = Math.max(LEAST_LEEWAY, vehicleOf(plan.mission, robot).trackingError);
    const flies = plan.robots[robot].pieces.every(isParked) ? "False" : "True";
    const link = isPlaceholder ? "None" : asString(uri);
    return `    Drone("${stem}", ${link}, ${asFloats(start.slice(0, 2))}, ${leeway}, ${flies}),\n`;
  });
  const lights = drones
    .flatMap(({ robot, stem }) => lightsOf(plan, robot).map((light) => ({ ...light, stem })))
    .sort((a, b) => a.time - b.time)
    .map(({ time, stem, rgb }) => `    (${time.toFixed(3)}, "${stem}", (${rgb.join(", ")})),\n`);
  return `#!/usr/bin/env python3
"""Plays the trajectories beside this file with Crazyswarm2. Written by Skein.

Start the server with the crazyflies.yaml beside this file, then run: python3 fly.py
Ctrl-C lands every drone straight down from where it is, which is not proven safe.
"""

import math
import signal
import sys
from collections import namedtuple
from pathlib import Path

from crazyflie_py import Crazyswarm
from crazyflie_py.uav_trajectory import Trajectory

Drone = namedtuple("Drone", "name uri start leeway flies")

DRONES = [
${rows.join("")}]
# Seconds, drone and colour.
LIGHTS = [
${lights.join("")}]
DURATION = ${plan.duration.toFixed(3)}
${PLAYER}`;
}

const PLAYER = `SOLID_COLOUR = 7


def find(allcfs):
    """Each drone by its name or else its URI, so that a lab can keep its own crazyflies.yaml."""
    by_uri = {cf.uri.lower(): cf for cf in allcfs.crazyflies}
    found = {}
    for drone in DRONES:
        cf = allcfs.crazyfliesByName.get(drone.name) or by_uri.get((drone.uri or "").lower())
        if cf is None or cf in found.values():
            sys.exit(f"{drone.name} is not among the server's drones")
        found[drone.name] = cf
    if len(found) != len(allcfs.crazyflies):
        sys.exit("the server has drones that are not in this flight: disable them")
    return found


def check_starts(found):
    """The trajectories are absolute: a drone that stands elsewhere would dart to its start."""
    for drone in DRONES:
        cf = found[drone.name]
        if not cf.get_pose():
            print(f"{drone.name} reports no pose: check by eye that it is at {drone.start}")
        elif math.dist(cf.get_position()[:2], drone.start) > drone.leeway:
            sys.exit(f"{drone.name} is at {cf.get_position()[:2]}, and must be at {drone.start}")


def play(allcfs, clock, found, group):
    # One broadcast starts all at once, in the map's frame.
    allcfs.startTrajectory(0, timescale=1.0, reverse=False, relative=False, groupMask=group)
    start = clock.time()
    for time, name, colour in LIGHTS:
        clock.sleep(max(0.0, start + time - clock.time()))
        for part, value in zip(("Red", "Green", "Blue"), colour):
            found[name].setParam("ring.solid" + part, value)
        found[name].setParam("ring.effect", SOLID_COLOUR)
    clock.sleep(max(0.0, start + DURATION + 0.2 - clock.time()))


def main():
    swarm = Crazyswarm()
    allcfs, clock = swarm.allcfs, swarm.timeHelper
    # ROS would shut down on Ctrl-C, and leave no way to land.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    found = find(allcfs)
    # Drones that stay parked are kept out of the group that is started.
    group = 0 if all(drone.flies for drone in DRONES) else 1
    for drone in DRONES:
        trajectory = Trajectory()
        trajectory.loadcsv(Path(__file__).parent / (drone.name + ".csv"))
        found[drone.name].uploadTrajectory(0, 0, trajectory)
        if group:
            found[drone.name].setGroupMask(group if drone.flies else 0)
    clock.sleep(1.0)
    check_starts(found)
    if sys.stdin.isatty():
        input("Press Enter to take off, or Ctrl-C to leave. ")

    landing = 4.0
    try:
        for drone in DRONES:
            if drone.flies:
                found[drone.name].arm(True)
        clock.sleep(1.0)
        play(allcfs, clock, found, group)
        landing = 0.3
    finally:
        # A finished trajectory holds its end with the motors on. A finished landing stops them.
        allcfs.land(targetHeight=0.0, duration=landing, groupMask=group)
        clock.sleep(landing + 1.0)
        allcfs.arm(False)
        clock.sleep(0.5)


if __name__ == "__main__":
    main()
`;

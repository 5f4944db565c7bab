// The Crazyswarm2 script that plays an export. Only numbers, stems and URIs are put into it.
import type { Plan } from "../../../../compiler/ir/plan.ts";
import { vehicleOf } from "../../../../compiler/ir/mission.ts";
import { lightsOf } from "../../../export/colour.ts";
import { wrapAngle } from "../../../geometry/vector.ts";
import { isParked } from "../onboard/stretches.ts";
import { asFloats, asString, type Drone } from "./fleet-file.ts";

/** Metres from its start at which a drone may stand, if its tracking error is less. */
const LEAST_LEEWAY = 0.05;

export function scriptOf(plan: Plan, drones: readonly Drone[]): string {
  const rows = drones.map(({ robot, stem, uri, isPlaceholder, start }) => {
    const leeway = Math.max(LEAST_LEEWAY, vehicleOf(plan.mission, robot).trackingError);
    const heading = Number(wrapAngle(plan.mission.robots[robot].heading).toFixed(6));
    const flies = plan.robots[robot].pieces.every(isParked) ? "False" : "True";
    const link = isPlaceholder ? "None" : asString(uri);
    return `    Drone("${stem}", ${link}, ${asFloats(start.slice(0, 2))}, ${heading}, ${leeway}, ${flies}),\n`;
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

Drone = namedtuple("Drone", "name uri start heading leeway flies")

DRONES = [
${rows.join("")}]
# Seconds, drone and colour.
LIGHTS = [
${lights.join("")}]
DURATION = ${plan.duration.toFixed(3)}
${PLAYER}`;
}

const PLAYER = `SOLID_COLOUR = 7
ASKEW = math.radians(20)
# Metres of height within which a drone is on the floor.
FLOOR = 0.1
# Of the supervisor's bits.
CAN_FLY = 8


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


def reset_estimators(clock, found):
    """One marker shows no yaw, and the filter would take every drone to face along x."""
    for drone in DRONES:
        found[drone.name].setParam("kalman.initialYaw", drone.heading)
    for value in (1, 0):
        clock.sleep(0.2)
        for cf in found.values():
            cf.setParam("kalman.resetEstimation", value)
    clock.sleep(3.0)


def check_starts(found):
    """Gives where each drone stands, of those that say."""
    places = {}
    for drone in DRONES:
        cf = found[drone.name]
        if not cf.get_pose():
            print(f"{drone.name} reports no pose: check by eye that it is at {drone.start}")
            continue
        if math.dist(cf.get_position()[:2], drone.start) > drone.leeway:
            sys.exit(f"{drone.name} is at {cf.get_position()[:2]}, and must be at {drone.start}")
        places[drone.name] = list(cf.get_position())
        if abs(places[drone.name][2]) > FLOOR:
            sys.exit(f"{drone.name} is at {places[drone.name]}, and must be on the floor")
        q = cf.get_pose()["orientation"]
        yaw = math.atan2(2 * (q.w * q.z + q.x * q.y), 1 - 2 * (q.y * q.y + q.z * q.z))
        if abs(math.remainder(yaw - drone.heading, math.tau)) > ASKEW:
            faces, ought = math.degrees(yaw), math.degrees(drone.heading)
            sys.exit(f"{drone.name} faces {faces:.0f} deg, and must face {ought:.0f} deg")
    return places


def begin_at(trajectory, place):
    """The C++ server's broadcast is always relative: it moves a whole flight to where the drone
    stands. A flight that begins there, and joins the plan in its first piece, is not moved."""
    first = trajectory.polynomials[0]
    for axis, at in zip((first.px, first.py, first.pz), place):
        gap = at - axis.p[0]
        axis.p[0] += gap
        axis.p[1] -= gap / first.duration


def arm(allcfs, clock, found):
    """A drone that cannot fly ignores its start, and the others would leave without it."""
    flying = [drone.name for drone in DRONES if drone.flies]
    # The firmware disarms a drone after 30 s on the floor. This starts that time again.
    allcfs.arm(False)
    clock.sleep(0.5)
    for name in flying:
        found[name].arm(True)
    for _ in range(3):
        # A status comes once a second.
        clock.sleep(1.5)
        states = {name: found[name].get_status().get("supervisor", CAN_FLY) for name in flying}
        refusing = [name for name, state in states.items() if not state & CAN_FLY]
        if not refusing:
            return
    sys.exit(f"{', '.join(refusing)} will not arm: set it upright, or restart it")


def play(allcfs, clock, found, group):
    # One broadcast starts all at once.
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
    reset_estimators(clock, found)
    places = check_starts(found)
    # Drones that stay parked are kept out of the group that is started.
    group = 0 if all(drone.flies for drone in DRONES) else 1
    for drone in DRONES:
        trajectory = Trajectory()
        trajectory.loadcsv(Path(__file__).parent / (drone.name + ".csv"))
        if drone.name in places:
            begin_at(trajectory, places[drone.name])
        found[drone.name].uploadTrajectory(0, 0, trajectory)
        if group:
            found[drone.name].setGroupMask(group if drone.flies else 0)
    if sys.stdin.isatty():
        input("Press Enter to take off, or Ctrl-C to leave. ")
    clock.sleep(1.0)
    for drone in DRONES:
        place = places.get(drone.name)
        if place and math.dist(found[drone.name].get_position(), place) > drone.leeway / 2:
            sys.exit(f"{drone.name} has moved since its upload: run this again")

    landing = None
    try:
        arm(allcfs, clock, found)
        landing = 4.0
        play(allcfs, clock, found, group)
        landing = 0.3
    finally:
        # A landing runs the motors, even of a drone that was never started.
        if landing is not None:
            # A finished trajectory holds its end with the motors on. A finished landing stops them.
            allcfs.land(targetHeight=0.0, duration=landing, groupMask=group)
            # Firmware up to 2024.10 locks if it is disarmed within 2 s of its last thrust.
            clock.sleep(landing + 2.5)
        allcfs.arm(False)
        clock.sleep(0.5)


if __name__ == "__main__":
    main()
`;

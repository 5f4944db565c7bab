import { expect, test } from "vitest";
import { describeFlight } from "../../../tools/viewer/describe-flight.ts";
import { renderReplay } from "../../../tools/viewer/page.ts";
import { handPlan, route, SPAN } from "../../support/hand-plan.ts";
import { fly, nearMiss, show, spanAt } from "./flights.ts";

const error = (details) => ({ code: "x", severity: "error", message: "bad", span: SPAN, details });

test("the same flight gives the same bytes", async () => {
  expect(renderReplay(await show())).toBe(renderReplay(await show()));
});

test("an error takes the proof from the legs of its time and robots only", async () => {
  const flight = await show();
  const statuses = (...diagnostics) =>
    describeFlight({ ...flight, diagnostics }).legs.map(({ status }) => status);
  const planned = ["proven", "proven", "rehearsed", "proven"];
  expect(statuses()).toEqual(planned);
  expect(statuses({ ...error({ time: 9 }), severity: "warning" })).toEqual(planned);
  expect(statuses(error({ time: 9, robots: ["bots[0]"] }))).toEqual(planned.with(1, "not proven"));
  expect(statuses(error())).toEqual(planned.map(() => "not proven"));
});

test("a collision is listed once, whether or not it is passed on", async () => {
  const flight = await fly(handPlan([route(8, [-2, 0], [2, 0]), route(8, [0, 0], [0, 0])]));
  const { findings } = describeFlight(flight);
  expect(findings).toMatchObject([{ code: "collision", moment: { robots: [0, 1] } }]);
  const diagnostics = [{ ...error(), message: findings[0].message }];
  expect(describeFlight({ ...flight, diagnostics }).errors).toBe(1);
});

test("a figure beyond its limit is marked, and no other", async () => {
  const rows = describeFlight(await nearMiss()).tables.flatMap((table) => table.rows);
  expect(rows.filter(({ breach }) => breach).map(({ label }) => label)).toEqual(["Separation"]);
});

test("an action in an imported file is placed there", async () => {
  const flight = await show();
  const span = spanAt(1, "laps.mission");
  flight.plan.mission.body.push({ kind: "step", verb: "wait", robots: [0], arguments: {}, span });
  flight.report.actions[2].line = 1;
  const { events, listings } = describeFlight(flight);
  expect(events.map(({ place }) => listings[place.listing].file)).toEqual([
    SPAN.file,
    SPAN.file,
    "laps.mission",
  ]);
});

test("of a very long file, only the mission is kept", async () => {
  const plan = handPlan([route(1, [0, 0], [0, 0])], { span: spanAt(4000) });
  plan.legs[0].span = spanAt(4001);
  const text = Array.from({ length: 9000 }, (_, index) => `line ${index + 1}`).join("\r\n");
  const [{ firstLine, lines }] = describeFlight(
    await fly(plan, { sources: new Map([[SPAN.file, text]]) }),
  ).listings;
  expect(lines.length).toBeLessThan(20);
  expect(lines[4001 - firstLine]).toBe("line 4001");
});

import { counted } from "../../compiler/ir/format.ts";
import { formatQuantity } from "../../compiler/values/dimension.ts";
import { describeValue } from "../../compiler/values/type.ts";
import { isBlank, isKnown, type Value } from "../../compiler/values/value.ts";

/** Of a list, at its top and further in. */
const [MOST_ITEMS, MOST_NESTED] = [6, 2];

/** As it could be written, where that is short. Nothing, if not even its type is known. */
export function showValue(value: Value, most = MOST_ITEMS): string | undefined {
  if (isBlank(value)) return undefined;
  if (!isKnown(value)) return describeValue(value);
  switch (value.kind) {
    case "quantity":
      return formatQuantity(value.value, value.dimension);
    case "vector": {
      const parts = value.components.map((part) =>
        formatQuantity(Math.abs(part) < 1e-9 ? 0 : part, value.dimension).split(" "),
      );
      return `(${parts.map(([number]) => number).join(", ")}) ${parts[0][1] ?? ""}`.trim();
    }
    case "list": {
      const { items } = value;
      const shown = items.slice(0, most).map((item) => showValue(item, MOST_NESTED));
      return `[${shown.join(", ")}${items.length > most ? `, … ${counted(items.length, "item")} in all` : ""}]`;
    }
    case "string":
      return `"${value.value}"`;
    case "boolean":
    case "choice":
      return String(value.value);
    case "backend":
      return `${value.backend.name}(…)`;
    case "shape":
      return `${value.obstacle.shape.kind}(…)`;
    case "formation":
      return `a formation for ${value.count === undefined ? "any number of robots" : counted(value.count, "robot")}`;
    case "robots":
      return `${counted(value.indices.length, "robot")} of the vehicle ${value.swarm.vehicle.name}`;
    case "map": {
      const { bounds, obstacles } = value.world;
      const sides = bounds.max
        .slice(0, value.isFlat ? 2 : 3)
        .map((end, axis) => Number((end - bounds.min[axis]).toFixed(3)));
      return `a map of ${sides.join(" × ")} m, with ${counted(obstacles.length, "obstacle")}`;
    }
    case "vehicle":
      return [...value.fields]
        .map(([name, field]) => `${name}: ${showValue(field.value)}`)
        .join("\n");
    default:
      return describeValue(value);
  }
}

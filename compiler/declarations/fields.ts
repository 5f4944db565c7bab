import type { Description } from "../../grammar/tree.ts";
import { bindArguments, type Bound, type Receiver } from "../evaluation/arguments.ts";
import type { Scope } from "../evaluation/scope.ts";
import type { Parameter } from "../evaluation/signature.ts";

/** The fields of a map, a vehicle or a swarm, as the stdlib declares them. */
export function fieldsOf({ keyword }: Description, { program }: Scope): Parameter[] {
  const binding = program.library.names.get(`fields ${keyword}`);
  return binding ? program.signatureOf(binding).options : [];
}

function receiverOf({ keyword, name }: Description): Receiver {
  const hint =
    keyword === "vehicle"
      ? `give each, or start from another vehicle: \`vehicle ${name.text} from rover\``
      : undefined;
  return { name: `${keyword} ${name.text}`, noun: "field", place: name, hint };
}

export function bindFields(
  declaration: Description,
  scope: Scope,
  fields = fieldsOf(declaration, scope),
): Bound {
  return bindArguments(fields, declaration.fields.items, receiverOf(declaration), scope);
}

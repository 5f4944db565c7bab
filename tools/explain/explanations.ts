import { type Explanation, parseTopic } from "./parse-topic.ts";
import command from "./topics/command.md";
import emulating from "./topics/emulating.md";
import files from "./topics/files.md";
import flying from "./topics/flying.md";
import hardware from "./topics/hardware.md";
import limits from "./topics/limits.md";
import logs from "./topics/logs.md";
import maps from "./topics/maps.md";
import names from "./topics/names.md";
import planning from "./topics/planning.md";
import reacting from "./topics/reacting.md";
import routes from "./topics/routes.md";
import safety from "./topics/safety.md";
import steps from "./topics/steps.md";
import values from "./topics/values.md";
import verifying from "./topics/verifying.md";

/** Every code that a user can see, in the order in which a mission meets them. */
export const EXPLANATIONS: readonly Explanation[] = [
  names,
  values,
  maps,
  steps,
  files,
  routes,
  planning,
  safety,
  reacting,
  limits,
  hardware,
  verifying,
  logs,
  emulating,
  flying,
  command,
].flatMap(parseTopic);

// The library's face: docs/library.md. All that is named here is kept in every later release.
export { parse, type Declaration, type Parsed } from "./tools/library/parse.ts";
export { check, type CheckOptions } from "./tools/library/check.ts";
export { compile, type Compiled, type CompileOptions } from "./tools/library/compile.ts";
export { simulate, type SimulateOptions } from "./tools/library/simulate.ts";
export { readMission, readPlan, verify, type VerifyOptions } from "./tools/library/stored.ts";
export { fly, upload } from "./tools/library/robots.ts";
export { Controls } from "./tools/fly/controls.ts";

export type { Checked } from "./compiler/check.ts";
export type { ReadFile } from "./compiler/formats/file.ts";
export type { Diagnostic, Span } from "./compiler/ir/diagnostic.ts";
export type { Mission } from "./compiler/ir/mission.ts";
export type { Plan } from "./compiler/ir/plan.ts";
export type { Conditions } from "./runtime/drivers/sim/conditions.ts";
export type { Report } from "./runtime/drivers/sim/report.ts";
export type { Simulation } from "./runtime/drivers/sim/simulate-plan.ts";
export type { Trace } from "./runtime/executor/trace.ts";
export type { Files } from "./runtime/export/target.ts";
export type { Flown, FlyOptions } from "./tools/fly/options.ts";
export type { Status } from "./tools/fly/status.ts";
export type { ReadOptions } from "./tools/library/reader.ts";
export type { Progress, WatchOptions } from "./tools/library/watch.ts";
export type { Plugin } from "./tools/plugins/api.ts";
export type { TargetName } from "./tools/targets.ts";
export type { Uploaded, UploadOptions } from "./tools/upload/upload.ts";
export type { Verified } from "./tools/verify/verify.ts";

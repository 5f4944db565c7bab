import { consensusFigures } from "../control/consensus.ts";
import { Seeker } from "../seeking/seeker.ts";
import type { StepPlanner } from "./step.ts";

export const seek: StepPlanner = {
  search: {
    make: (_, brief) => new Seeker(brief),
    figures: (options, brief) => (options.control ? {} : consensusFigures({}, brief)),
  },
};

// Rewrites the standard library's reference from its doc comments.
import { writeFileSync } from "node:fs";
import { generateReference, REFERENCE } from "./generate-reference.ts";

writeFileSync(REFERENCE, await generateReference());

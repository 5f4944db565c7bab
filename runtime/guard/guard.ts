import type { Guard, Post } from "./contract.ts";

export function createGuard(_post: Post): Guard {
  return { protect: () => "passed" };
}

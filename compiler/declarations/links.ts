import { loadFleet } from "../builtins/loaders.ts";
import type { Bound } from "../evaluation/arguments.ts";
import type { Scope } from "../evaluation/scope.ts";
import type { Span } from "../ir/diagnostic.ts";
import { counted } from "../ir/format.ts";
import { LinkError, parseLink, spanOfLink, uriOf } from "../ir/link.ts";
import type { Backend } from "../ir/value.ts";
import { type LinkFault, namesFleet } from "../links.ts";
import { type BackendValue, isKnown, type Value } from "../values/value.ts";

/** A swarm's `links`, one for each robot. Null once an error is reported. */
export function linksOf(given: Bound, count: number): Backend[] | undefined | null {
  const { scope } = given;
  const [written, node] = [given.values.get("links"), given.nodes.get("links")];
  if (!written || !node || !isKnown(written)) return undefined;
  const isPath = written.kind === "string" && namesFleet(written.value);
  const value = isPath ? loadFleet(given, "links") : written;
  if (value.kind === "unknown") return null;
  const list = value.kind === "fleet" ? value.links : value;
  const items = list.kind === "list" ? list.items : [list];
  scope.spend(items.length * 20, node);

  const links = items.map((item, index) => {
    const place = node.kind === "list" ? node.items[index] : node;
    try {
      return linkOf(item, scope.spanOf(place));
    } catch (error) {
      if (!(error instanceof LinkError)) throw error;
      scope.error("bad-link", place, error.message, { hint: error.hint });
      return undefined;
    }
  });
  if (!links.every((link) => link !== undefined)) return null;
  if (links.length === count) return links;
  const isFleet = value.kind === "fleet";
  const found = isFleet
    ? `the file has ${counted(links.length, "enabled robot")}`
    : `\`links\` has ${counted(links.length, "item")}`;
  scope.error("wrong-count", node, `${found}, but the swarm has ${counted(count, "robot")}`, {
    hint: isFleet
      ? "enable one for each robot, or take a slice of its `.links`"
      : "give one for each robot",
  });
  return null;
}

function linkOf(item: Value, span: Span): Backend {
  if (item.kind === "string") return placed(parseLink(item.value), span);
  const { backend } = item as BackendValue;
  const uri = backend.name === "radio" ? uriOf(backend) : undefined;
  // Bitcraze's tools take a cable's URI too. Such a mission can be planned, though not flown.
  return uri === undefined || /^usb:\/\/\d+$/.test(uri)
    ? backend
    : placed(parseLink(uri), spanOfLink(backend) ?? span);
}

function placed(link: Backend, span: Span): Backend {
  for (const argument of Object.values(link.arguments)) argument.span = span;
  return link;
}

export function reportLinkFaults(faults: readonly LinkFault[], { program }: Scope): void {
  for (const { code, span, message, hint, related } of faults) {
    program.reporter.report(code, span, message, { hint, ...(related && { related }) });
  }
}

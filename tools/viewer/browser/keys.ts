import { type Player, SPEEDS } from "./player.ts";

export type Keys = Record<string, (event: KeyboardEvent) => void>;

/** Seconds that an arrow key moves, without and with Shift. */
const [STEP, FINE_STEP] = [1, 0.05];

export function listenToKeys(player: Player, viewKeys: Keys): void {
  const step = (direction: number) => (event: KeyboardEvent) =>
    player.seek(player.time + direction * (event.shiftKey ? FINE_STEP : STEP));
  const changeSpeed = (direction: number) => () =>
    player.setSpeed(SPEEDS[SPEEDS.indexOf(player.speed) + direction] ?? player.speed);
  const keys: Keys = {
    " ": () => player.toggle(),
    arrowleft: step(-1),
    arrowright: step(1),
    home: () => player.seek(0),
    end: () => player.seek(Infinity),
    ",": () => player.skip(-1),
    ".": () => player.skip(1),
    "-": changeSpeed(-1),
    "+": changeSpeed(1),
    "=": changeSpeed(1),
    escape: () => player.pick(undefined),
    ...viewKeys,
  };
  addEventListener("keydown", (event) => {
    const { target, key } = event;
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    // A list keeps the keys that work it, and a button its space bar.
    if (target instanceof HTMLSelectElement && key !== "Escape") return;
    if (target instanceof HTMLButtonElement && key === " ") return;
    const act = keys[key.toLowerCase()];
    if (!act) return;
    event.preventDefault();
    act(event);
  });
  // A button that was clicked with the mouse gives the space bar back to the player.
  addEventListener("click", ({ detail }) => {
    const focused = document.activeElement;
    if (detail > 0 && focused instanceof HTMLButtonElement) focused.blur();
  });
}

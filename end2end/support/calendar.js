// A journey and the programs that it starts share a date, whichever day it runs on.
export let secondsAhead = 0;

/** With null it is the real time. */
export function startClockAt(time) {
  secondsAhead = time ? Math.round((Date.parse(time) - Date.now()) / 1000) : 0;
}

export const now = () => Date.now() + secondsAhead * 1000;

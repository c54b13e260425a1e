// Kiosk mode: keeps the screen awake, and disables zoom, the context menu and selection.

export function lockDown() {
  document.documentElement.classList.add("kiosk");
  document
    .querySelector("meta[name=viewport]")
    ?.setAttribute("content", "width=device-width, initial-scale=1, user-scalable=no, viewport-fit=cover");
  for (const type of ["contextmenu", "gesturestart", "dragstart", "wheel"]) {
    document.addEventListener(type, (event) => event.preventDefault(), { passive: false });
  }
  keepAwake();
}

/** Keeps asking for a wake lock, since hiding the page ends it and some browsers grant one only after a touch. */
function keepAwake() {
  /** @type {WakeLockSentinel | undefined} */
  let lock;
  let asking = false;
  const ask = async () => {
    if (asking || document.hidden || lock?.released === false) return;
    asking = true;
    lock = await navigator.wakeLock?.request("screen").catch(() => undefined);
    asking = false;
  };
  document.addEventListener("visibilitychange", ask);
  document.addEventListener("pointerup", ask);
  ask();
}

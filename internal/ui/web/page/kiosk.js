// Kiosk mode: keeps the screen awake, and disables the context menu, selection and the gestures that a
// hand on the keys makes by accident. The browser's own zoom still works.

export function lockDown() {
  document.documentElement.classList.add("kiosk");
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

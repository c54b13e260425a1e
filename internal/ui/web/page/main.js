// Chooses the view from the address.

import { loadFont } from "./api.js";
import { LOST } from "./connection.js";
import { lockDown } from "./kiosk.js";
import { showTrouble } from "./notices.js";
import { showOverview } from "./overview.js";
import { showPanel } from "./panel.js";
import { takeTokenFromAddress } from "./token.js";

takeTokenFromAddress();
addEventListener("hashchange", () => takeTokenFromAddress() && location.reload());

const [, name, kiosk] = /^\/panels\/([^/]+)(\/kiosk)?/.exec(location.pathname) ?? [];
document.body.dataset.view = kiosk ? "kiosk" : name ? "panel" : "overview";
if (kiosk) lockDown();

const font = await loadFont(() => showTrouble(LOST));
if (name) showPanel(decodeURIComponent(name), font, Boolean(kiosk));
else showOverview(font);

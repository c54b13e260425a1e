// The page's entry point. It chooses the overview, a panel or the kiosk from the URL.

import { loadFont } from "./api.js";
import { LOST } from "./connection.js";
import { lockDown } from "./kiosk.js";
import { showConnectionProblem } from "./notices.js";
import { showOverview } from "./overview.js";
import { showPanel } from "./panel.js";
import { takeTokenFromAddress } from "./token.js";

takeTokenFromAddress();
addEventListener("hashchange", () => takeTokenFromAddress() && location.reload());

const [, name, kiosk] = /^\/panels\/([^/]+)(\/kiosk)?/.exec(location.pathname) ?? [];
document.body.dataset.view = kiosk ? "kiosk" : name ? "panel" : "overview";
if (kiosk) lockDown();

const font = await loadFont(() => showConnectionProblem(LOST));
if (name) showPanel(decodeURIComponent(name), font, Boolean(kiosk));
else showOverview(font);

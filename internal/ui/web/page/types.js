// The types of the server's messages. docs/reference/http.md describes them.

/**
 * @typedef {{row: number, col: number, dots: number[], reverse?: boolean, blink?: boolean, mark?: string}} Cell
 * @typedef {{row: number, col: number, style: "none" | "underline" | "block" | "both"}} Cursor
 * @typedef {object} Snapshot
 * @property {string[]} rows
 * @property {Cursor} cursor
 * @property {Record<string, string>} indicators
 * @property {Record<string, number>} [blink_ms]
 * @property {Cell[]} [cells]
 * @property {number} [beeps]
 * @property {boolean} [points] the rows also have decimal points, which take no cell
 * @property {boolean} [off]
 */

/**
 * @typedef {{rows: number, cols: number}} Size
 * @typedef {Record<string, number[]>} Font
 * @typedef {Record<"background" | "unlit" | "lit" | "dark_background" | "dark_unlit", string>} Palette
 * @typedef {{name: string, kind: string, values: string[], doc: string}} Indicator
 * @typedef {object} Model
 * @property {string} name
 * @property {string} title
 * @property {number} rows
 * @property {number} cols
 * @property {"lcd-green" | "lcd-yellow" | "vfd" | "seven-segment"} glass
 * @property {Palette} palette
 * @property {Indicator[]} indicators
 * @property {string} [shift_key] the name of the key that shifts the next one, and of its indicator
 */

/**
 * @typedef {object} Key
 * @property {string} name
 * @property {string} [alias]
 * @property {number} row
 * @property {number} col
 * @property {string} legend
 * @property {string} [shifted]
 * @property {"modifier" | "switch"} [role]
 * @property {string} [color] the page copies this and the next two from the key's style
 * @property {boolean} [hidden]
 * @property {boolean} [confirm]
 * @typedef {Pick<Key, "color" | "hidden" | "confirm">} Style
 */

/**
 * @typedef {"down" | "up" | "press"} KeyAction
 * @typedef {{press: boolean, hold: boolean, power: boolean, send: boolean}} Abilities
 * @typedef {"sent" | "local" | "waiting" | "lost" | "unconfirmed"} DeliveryStatus
 * @typedef {{kind: string, text: string}} Caution
 * @typedef {object} Status
 * @property {string} line
 * @property {boolean} connected
 * @property {string} [aux]
 * @property {string} port
 * @property {number} received
 * @property {number} sent
 * @property {number} warnings
 * @property {number} lost_keys
 * @property {string} [lost_key_reason]
 * @property {Caution[] | null} cautions
 * @property {boolean} [stale]
 * @property {Record<string, string>} [lamps]
 */

/**
 * @typedef {object} Entry
 * @property {number} ms
 * @property {string} name
 * @property {string} bytes
 * @property {boolean} [from_panel]
 * @property {{name: string, value: number}[]} [params]
 * @property {string[]} [warnings]
 * @property {string} [detail]
 */

/**
 * @typedef {{file: string, state: "playing" | "paused" | "ended", speed: string, ms: number,
 *   length_ms: number}} Position
 * @typedef {Status & {name: string, model: string}} ListedPanel
 * @typedef {{type: "hello", name: string, model: Model, may: Abilities, traffic: boolean,
 *   may_replay?: boolean, may_dismiss?: boolean}} Hello
 * @typedef {{type: "state", snapshot: Snapshot, status: Status, held: string[] | null,
 *   keys?: Key[], styles?: Record<string, Style>, replay?: Position}} State
 * @typedef {{type: "traffic", entries: Entry[] | null, skipped?: number}} Traffic
 * @typedef {{type: "list", models: Record<string, Model>, panels: ListedPanel[] | null}} List
 * @typedef {{type: "screens", screens: Record<string, Snapshot>}} Screens
 * @typedef {{type: "delivery", key: string, delivery: DeliveryStatus, reason?: string, waited?: boolean}} Delivery
 * @typedef {{type: "error", error: string, delivery?: DeliveryStatus}} ErrorMessage
 * @typedef {Hello | State | Traffic | List | Screens | {type: "beat", beat: number} | Delivery | ErrorMessage} Message
 */

export {};

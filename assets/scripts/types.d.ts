// What the server sends. Its side is declared in app/hsmix_app/web.

type Query = Record<string, string>;
type SettingValues = Record<string, string | number | boolean | string[]>;
type Limits = { min: number; max: number; step: number };
type Figure = { data: object[]; layout: Record<string, any> };
type Update = { html?: string; figure?: Figure; props?: object; attributes?: Record<string, string | null> };
/** A value, its error and its source, after the settings that it belongs to. */
type Point = Record<string, number | string | null>;

type ViewReply = {
  state: SettingValues;
  settings: Query;
  query: string;
  share: number;
  needs_points?: boolean;
  ranges: Record<string, Limits>;
  notices: string[];
  sweeps: Record<string, Offer | undefined>;
  has_table: boolean;
  panels: Record<string, { key: string; inputs: string[]; updates: Record<string, Update> }>;
};

/** An axis of a plot as it is drawn. A value lies at the pixel `start + slope × value`. */
type Axis = { range: number[]; offset: number; length: number; slope: number; start: number; isZoomed: boolean };
/** The stretch of the screen that a slider's thumb can cover, in pixels. */
type Track = { left: number; width: number };
/** A sweep that the server can make: the query that fetches it, and the plots and the panels of text that it covers. */
type Offer = { query: string; plots: string[]; texts: string[] };
/** One line of a plot, at every step of a slider. `xs` and `ys` hold the `points` points of each step in turn. */
type SweptLine = {
  plot: string;
  uid: string;
  axis: string;
  points: number;
  /** The resolution of y: the unit in which `ys` counts. */
  grain: number;
  /** The points' x, if it is the same at every step. Otherwise `xs` has it. */
  x: number[];
  /** The resolution of x: the unit in which `xs` counts. */
  x_grain: number;
  xs: Int16Array | null;
  ys: Int16Array;
};
/** The slider's value at each step, and what the page shows there: HTML by the element's id, and lines. */
type Sweep = { values: number[]; html: Record<string, string[]>; lines: SweptLine[] };

/** One frame of the Simulate view. */
type Picture = {
  rods: boolean;
  /** The particles whose numbers are below this one are the large ones. */
  large: number;
  /** The number of the particle that each circle shows. */
  particles: number[];
  /** The x, y and radius of each, in units of the picture's side. */
  circles: number[][];
  caption: string;
};

type LiveReply = {
  waiting?: boolean;
  refused?: string;
  run: object;
  status: string[];
  point: Point | null;
  done: boolean;
  figures: Record<string, Figure>;
  picture: Picture | null;
};

/** How much of a user's file goes with a request: its stamp, enough points to draw, or all of them. */
type Detail = "stamps" | "drawing" | "all";
type FileGroup = { where: Record<string, number>; points: Point[] };

/** A cell of a sheet. Rows and columns count from 0. */
type Cell = { row: number; column: number };
type Cells = { first: Cell; last: Cell };
/** A sheet's rows, with tabs between their cells. They are null if the page already has the sheet with this key. */
type SheetReply = { key: string; rows: string[] | null };
type SizesReply = {
  sheet: SheetReply | null;
  menus: string;
  ranges: Query;
  refused?: string;
  table?: object;
  summary?: string;
  doubts?: string;
  notes?: string;
};

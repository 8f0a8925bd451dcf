// What the server sends. Its side is declared in app/hsmix_app/web.

type Query = Record<string, string>;
type State = Record<string, string | number | boolean | string[]>;
type Limits = { min: number; max: number; step: number };
type Figure = { data: object[]; layout: Record<string, any> };
type Update = { html?: string; figure?: Figure; props?: object; attributes?: Record<string, string | null> };
/** A value, its error and its source, after the settings that it belongs to. */
type Point = Record<string, number | string | null>;

type ViewReply = {
  state: State;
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

/** A pixel is at `start + slope × value`. */
type Axis = { range: number[]; offset: number; length: number; slope: number; start: number; isZoomed: boolean };
/** In pixels. */
type Track = { left: number; width: number };
type Offer = { query: string; plots: string[]; texts: string[] };
type SweptLine = {
  plot: string;
  uid: string;
  axis: string;
  points: number;
  grain: number;
  x: number[];
  x_grain: number;
  xs: Int16Array | null;
  ys: Int16Array;
};
type Sweep = { values: number[]; html: Record<string, string[]>; lines: SweptLine[] };

type Picture = { rods: boolean; large: number; particles: number[]; circles: number[][]; caption: string };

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

/** Both from 0. */
type Cell = { row: number; column: number };
type Cells = { first: Cell; last: Cell };
/** Its rows, with tabs between their cells, are left out if the page has said that it has this key's. */
type SheetReply = { key: string; rows: string[] | null };
type SizesReply = {
  sheet: SheetReply | null;
  menus: string;
  ranges: Query;
  refused?: string;
  table?: object;
  summary?: string;
  notes?: string;
};

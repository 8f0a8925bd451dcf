// What the server sends. Its side is declared in app/hsmix_app/web.

type Query = Record<string, string>;
type State = Record<string, string | number | boolean | string[]>;
type Limits = { min: number; max: number; step: number };
type Figure = { data: object[]; layout: Record<string, any> };
type Update = { html?: string; figure?: Figure; props?: object };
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
  panels: Record<string, { key: string; updates: Record<string, Update> }>;
};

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

// The shapes of the data that the scripts share. content.py writes a `Run`, and run.js completes it.

type Point = [x: number, y: number];
/** By its middle, and half its width and height. */
type Box = [x: number, y: number, wide: number, high: number];
/** With huge IDs, rounds pass what a number holds exactly. */
type Round = number | bigint;
type Context = CanvasRenderingContext2D;

/** How a color or an output is drawn. One with a `state` has no tag. */
interface Paint {
  name: string;
  tag: string;
  fill: string;
  ink: string;
  state?: string;
}

/** A value that a program shows. */
interface Shown {
  text: string;
  meaning?: string;
  /** Shared by equal values. */
  tint?: string;
  gold?: boolean;
  pale?: boolean;
  inside?: boolean;
}

/** The state of an edge, as one of its ends has it. */
interface EdgeLook {
  paint?: Paint;
  provisional?: boolean;
  tried?: Paint;
  lost?: boolean;
  shown?: Shown;
}

/** The state of a vertex in one frame. Its maps go by the other end of an edge. */
interface Look {
  paint?: Paint;
  tried?: Paint;
  lost?: boolean;
  shown?: Shown;
  leader?: boolean;
  faint?: boolean;
  name?: string;
  marks?: Map<number, string>;
  edges?: Map<number, EdgeLook>;
}

interface Sample {
  kind: string;
  event: "message" | "drop" | "delay" | "arrival";
  total: number;
  meaning: string;
  drawn: [src: number, dst: number, color: number, text: number][];
  texts: string[];
}

interface Message {
  kind: string;
  meaning: string;
  /** The place of its sample in the frame, and its own place in that. */
  glyph: number;
  number: number;
  src: number;
  dst: number;
  color: number;
  content: string;
  fault?: { event: Sample["event"] | "unread"; text: string };
  /** Not a message of the program, but a fault that the synchronizer made up for. */
  hidden?: boolean;
}

interface Frame {
  first: Round;
  round: Round;
  phase: string;
  title: string;
  text: string;
  samples: Sample[];
  stops: [vertex: number, how: "crash" | "fail"][];
}

interface Scene {
  aggregate: boolean;
  small: boolean;
  labels: string[];
  leaders?: string[];
  edges: number[];
  ports: number[][];
  successors: number[][];
  edge_data: [from: number, to: number, attributes: Record<string, string>][];
  clashes: [number, number][];
}

interface PhaseCosts {
  name: string;
  rounds: Round;
  messages: number;
  colored: number;
}

interface Run {
  scene: Scene;
  frames: Frame[];
  phases: PhaseCosts[];
  ending: { error?: string; round?: Round | null; affected?: Record<string, string[]> };
  goal: string | null;
  terms: Record<string, string>;
  words: { open: string; done: string; value: string };
  synchronized: boolean;
  /** The phase in which each call begins. */
  calls: string[];
  has_calls: boolean;
  culprits: number[];
  leaders: string[];
  /** The vertices by label. */
  numbers: Map<string, number>;
  /** The almost-clique of each vertex that has one. */
  home: Map<number, number>;
  markPaints: Map<string, string>;
  /** For a vertex that crashes or fails: how, and the first round whose mail it does not read. */
  stops: Map<number, { how: "crash" | "fail"; from: bigint }>;
}

/** What is picked: a vertex or a ring, or its edge to an `other`, and what the board follows. */
interface Picked {
  node: number | null;
  other: number | null;
  clique: number;
  turn: number | null;
}

/** What the typed scripts use of a `VertexPicture`. */
interface Picture {
  run: Run;
  scene: Scene;
  camera: { width: number; height: number };
  pick: Picked;
  spots: Point[];
  looks: Look[];
  neighbors: number[][];
  named: boolean;
  radius(): number;
  curve(from: number, to: number): Curve;
}

/** What they use of the `Stage`. */
interface PickingStage {
  pick: Picked;
  picture: { neighbors: number[][] };
  select(node: number | null, other?: number | null): void;
  change(news: Partial<Picked>): void;
  onPick(listener: () => void): void;
}

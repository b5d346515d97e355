/* If another tool made the source, its map says where the user wrote each part. */
import * as t from "@babel/types";
import { LEAST_UPPER_BOUND, originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";

/** As much of a source map as places need. */
export interface Origins {
  readonly mappings: string;
  /** What a `CompileError` calls each source. */
  readonly files: readonly string[];
  /** What the compiled code calls each. */
  readonly labels: readonly string[];
}

/** Lines count from 1, and columns from 0. */
interface Position {
  readonly line: number;
  readonly column: number;
}

export interface Origin extends Position {
  readonly file: string;
  readonly label: string;
}

const decoded = new WeakMap<Origins, TraceMap>();
/** By the start or the end of a node, which its copies share. */
const noted = new WeakMap<Position, Origin>();

/** `undefined` if the map says nothing of the line. */
export function findOrigin(origins: Origins, { line, column }: Position): Origin | undefined {
  const { mappings, files, labels } = origins;
  // A real name would come back changed, as an address.
  const map =
    decoded.get(origins) ?? new TraceMap({ version: 3, mappings, names: [], sources: Object.keys(files) });
  decoded.set(origins, map);
  let found = originalPositionFor(map, { line, column });
  if (found.line === null) found = originalPositionFor(map, { line, column, bias: LEAST_UPPER_BOUND });
  const index = Number(found.source ?? NaN);
  if (found.line === null || !files[index]) return undefined;
  return { file: files[index], label: labels[index], line: found.line, column: found.column };
}

/** What the other tool has added is put down to the code before it, in the same statement of the file. */
export function noteOrigins({ program }: t.File, origins: Origins): void {
  let latest: Origin | undefined;
  const note = (key: Position, position = key): void => {
    latest = findOrigin(origins, position) ?? latest;
    if (latest) noted.set(key, latest);
  };
  for (const statement of program.body) {
    latest = undefined;
    t.traverse(statement, {
      enter: ({ loc }) => void (loc && note(loc.start)),
      exit: ({ loc }) => void (loc && note(loc.end, { ...loc.end, column: Math.max(loc.end.column - 1, 0) })),
    });
  }
}

/** For the start or the end of a node of a file whose origins have been noted. */
export function originAt(position: Position): Origin | undefined {
  return noted.get(position);
}

import { nameOf } from "../concurrent/fibers.js";
import type { Fiber } from "../concurrent/scheduler/fiber.js";
import { segmentsOf, framesOf } from "../machine/walks.js";
import type { Slice } from "../machine/kernel/slices.js";
import type { Prompt, Segment } from "../machine/kernel/segments.js";
import { Branches } from "./branches.js";
import type { TraceAction, TraceEvent, TraceFrame, TraceStack } from "./events.js";
import { describeFrame, hasFinalizer, positionOf } from "./frames.js";
import type { Namer } from "./namer.js";
import { describeStack, describeTargets, promptsServing, stackFrom } from "./stacks.js";
import { standingOf } from "./standing.js";

/** Where something happened. What is left out is read from `top`. */
export interface Moment {
  readonly top: Segment;
  /** The segment that the step stands on, if it has opened or closed one. */
  readonly on?: Segment;
  readonly stack?: TraceStack;
  readonly targets?: Iterable<Prompt>;
  readonly branch?: number;
  /** Whether the step is the library's own, if not just because the scheduler takes it. */
  readonly isLibrarys?: boolean;
  readonly operator?: TraceEvent["operator"];
  readonly fiber?: Fiber | null;
  readonly thrown?: unknown;
  /** What a capture has taken. */
  readonly slice?: Slice;
}

/** A dropped continuation is reported with no `moment`. */
export type Listener = (event: TraceEvent, moment: Moment | null) => void;

/** Makes events of what observers see. One recorder may serve many runs. */
export class Recorder {
  readonly branches = new Branches();
  /** The continuations that have not been used yet. */
  readonly unused = new Map<Slice, TraceEvent>();
  /** Code that is not compiled has no positions, and is put down to the `yield*` that led to it. */
  where: string | undefined;
  /** Once it is set, the runs that it watches go on unobserved. */
  isFull = false;
  private gave: { branch: number; value: string }[] = [];
  private steps = 0;

  constructor(
    private readonly listener: Listener,
    readonly namer: Namer,
  ) {}

  emit(run: number, action: TraceAction, moment: Moment): TraceEvent {
    const { namer, where, gave } = this;
    const {
      top,
      on = top,
      stack = describeStack(stackFrom(top), namer),
      targets = promptsServing(top),
      branch = this.branches.of(top),
      isLibrarys = standingOf(top).isScheduling,
      operator,
      fiber = standingOf(top).fiber,
    } = moment;
    const position =
      positionOf(where).position ??
      stack.segments.flatMap(({ frames }) => frames).find((frame) => frame.position)?.position;
    const event: TraceEvent = {
      ...action,
      step: ++this.steps,
      run,
      branch,
      depth: namer.folds ? standingOf(on).ownMarks : standingOf(on).marks,
      ...namer.folded(isLibrarys),
      ...(operator && { operator }),
      ...(fiber && { fiber: nameOf(fiber) }),
      ...(gave.length > 0 && { gave }),
      ...(position && { position }),
      stack,
      targets: describeTargets(targets, namer),
    };
    this.gave = [];
    this.listener(event, moment);
    return event;
  }

  /** The next event says which resumptions have given `value`. */
  arrived(top: Segment, value: unknown): void {
    const ended = this.branches.endedAt(top);
    const text = ended.length > 0 ? this.namer.value(value) : "";
    for (const branch of ended) this.gave.push({ branch, value: text });
  }

  /** Reports each continuation that still has finalizers, and that no one has resumed or discarded. */
  finish(): void {
    for (const [slice, { run, branch, position, stack, targets, isFolded }] of this.unused) {
      const guards = segmentsOf(slice)
        .reverse()
        .filter((segment) => !(this.namer.folds && standingOf(segment).isScheduling))
        .flatMap(({ frames }) => [...framesOf(frames)].filter(hasFinalizer));
      const pending = guards.flatMap((frame): TraceFrame | never[] => describeFrame(frame) ?? []);
      if (pending.length === 0) continue;
      const action = { kind: "dropped", continuation: this.namer.continuation(slice), pending } as const;
      const place = {
        run,
        branch,
        depth: 0,
        ...(isFolded && { isFolded }),
        ...(position && { position }),
        stack,
        targets,
      };
      this.listener({ ...action, step: ++this.steps, ...place }, null);
    }
    this.unused.clear();
  }
}

/* What the host tells of its heap. The run time imports nothing, so it asks the global object. */

export interface Heap {
  /** Bytes, garbage included. */
  readonly used: number;
  readonly limit: number;
}

interface V8 {
  getHeapStatistics(): { used_heap_size: number; heap_size_limit: number };
  getHeapSpaceStatistics(): { space_name: string; space_size: number }[];
}

interface Host {
  readonly process?: { getBuiltinModule?(name: string): unknown };
  readonly performance?: {
    readonly now: unknown;
    readonly memory?: { usedJSHeapSize: number; jsHeapSizeLimit: number };
  };
}

const host: Host = globalThis;

/** V8 shrinks the new space when memory is short. */
let largestNewSpace = 0;

export function readHeap(): Heap | undefined {
  try {
    // Bun has the module too, but no limit on its heap, and it is slow to make the figures up.
    const v8 = "Bun" in host ? undefined : (host.process?.getBuiltinModule?.("v8") as V8 | undefined);
    if (v8) {
      const { used_heap_size: used, heap_size_limit: limit } = v8.getHeapStatistics();
      // The limit counts three half-spaces for young objects, of which the new space is two.
      const young = v8.getHeapSpaceStatistics().find((space) => space.space_name === "new_space");
      largestNewSpace = Math.max(largestNewSpace, young?.space_size ?? 0);
      return { used, limit: limit - 1.5 * largestNewSpace };
    }
    const memory = host.performance?.memory;
    return memory && { used: memory.usedJSHeapSize, limit: memory.jsHeapSizeLimit };
  } catch {
    // A host that imitates Node may have these functions only to throw.
    return undefined;
  }
}

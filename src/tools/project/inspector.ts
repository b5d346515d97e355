/* Whether a debugger can be attached to this process. */
import { threads } from "./threads.js";

const KEY = "eff-vm.inspector";

export function isInspectorOn(): boolean {
  return (
    threads.getEnvironmentData(KEY) === true ||
    inspectorFlags().length > 0 ||
    listeningInspector() !== undefined
  );
}

/** No thread can see the inspector of another, so this tells those that start from now on, the loader's among them. */
export function announceInspector(): void {
  if (isInspectorOn()) threads.setEnvironmentData(KEY, true);
}

/** Frees the port, if a flag has opened it, and gives the flags by which a child opens it again. */
export function handOverInspector(): string[] {
  const flags = inspectorFlags();
  if (flags.length > 0 || process.env.NODE_OPTIONS?.split(/\s+/).some(isInspectorFlag))
    listeningInspector()?.close();
  return flags.length > 0 ? [`--inspect-port=${process.debugPort}`, ...flags] : [];
}

function isInspectorFlag(word: string): boolean {
  return /^--inspect([-_](brk|wait))?(=|$)/.test(word);
}

function inspectorFlags(): string[] {
  return process.execArgv.filter(isInspectorFlag);
}

function listeningInspector(): typeof import("node:inspector") | undefined {
  // Deno would ask for a permission, and Node can be built with no inspector.
  if (process.versions.deno || process.versions.bun || !process.features.inspector) return undefined;
  const inspector = process.getBuiltinModule("node:inspector");
  return inspector.url() === undefined ? undefined : inspector;
}

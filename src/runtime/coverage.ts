const reports: (() => void)[] = [];

/** For code compiled for coverage: calls `report` as the process exits. Gives the flags that it reads. */
export function reportAtExit(report: () => void): boolean[] {
  const host: { Object: unknown; process?: { once(event: "exit", listener: () => void): unknown } } =
    globalThis;
  if (reports.push(report) === 1) host.process?.once("exit", () => reports.forEach((each) => each()));
  return [];
}

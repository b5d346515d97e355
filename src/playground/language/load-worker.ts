/*
 * The page may not fetch, and from a file: URL it may not load a worker. A script element works everywhere, so
 * language.js carries the worker's code as a string, and the worker starts from a blob.
 */
const SCRIPT = "language.js";

let workerUrl: string | undefined;

function loadSource(): Promise<string> {
  return new Promise((resolve, reject) => {
    const script = document.createElement("script");
    script.src = SCRIPT;
    // A file that was cut short loads too, so only its effect tells.
    script.onload = script.onerror = () => {
      script.remove();
      if (typeof LANGUAGE_WORKER_SOURCE === "string") resolve(LANGUAGE_WORKER_SOURCE);
      else reject(new Error(`${SCRIPT} could not be loaded.`));
    };
    document.head.append(script);
  });
}

export async function loadWorker(): Promise<Worker> {
  workerUrl ??= URL.createObjectURL(new Blob([await loadSource()], { type: "text/javascript" }));
  return new Worker(workerUrl);
}

import { Session } from "node:inspector";

/** Throws if a module under the URL `folder` still has a generator function, in the code that the engine was given. */
export function requireCompiled(folder) {
  const session = new Session();
  session.connect();
  // A session with its own thread answers at once.
  const ask = (method, parameters) => {
    let reply;
    session.post(method, parameters, (error, result) => (reply = { error, result }));
    if (reply.error) throw reply.error;
    return reply.result;
  };
  const scripts = [];
  session.on("Debugger.scriptParsed", ({ params }) => scripts.push(params));
  ask("Debugger.enable");
  const modules = scripts.filter(({ url }) => url.startsWith(folder));
  if (modules.length === 0) throw new Error(`No module under ${folder} was loaded.`);
  for (const { scriptId, url } of modules) {
    if (/\bfunction\s*\*/.test(ask("Debugger.getScriptSource", { scriptId }).scriptSource))
      throw new Error(`${url.slice(folder.length)} was not compiled.`);
  }
  session.disconnect();
}

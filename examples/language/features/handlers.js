// One host effect carries every guest operation. A handler passes on those it has no clause for.
import { effect, fn, forEach, handle, isHandled, pure } from "eff-vm";
import { analyse, analyseProcedure, itemsOf, nameOf, namesOf } from "../analyse.js";
import { fail, syntaxError } from "../errors.js";
import { apply, arityMessage, continuation } from "../values.js";

const Guest = effect("Guest", ["perform"]);

/** An answer that makes `perform` fail at its own site, inside any `try` there. */
const refuse = (refusal) => pure({ refusal });

const send = (name, args, at) =>
  isHandled(Guest).flatMap((handled) =>
    handled ? Guest.perform(name, args, at) : refuse(`no handler for ${name}`),
  );

/** A clause, as a procedure of the arguments and then `resume`, which `return` does not have. */
function analyseClause([head, ...body]) {
  const [operation, ...parameters] = itemsOf(head, "(operation name…)", 1);
  const { name } = operation;
  const arity = parameters.length;
  if (name === "return" && arity !== 1) throw syntaxError("return takes one name", head);
  const resume = name === "return" ? [] : [{ name: "resume", line: head.line, column: head.column }];
  return { operation, arity, close: analyseProcedure(name, [...parameters, ...resume], body) };
}

export const forms = {
  perform: {
    usage: "(perform operation argument…)",
    min: 1,
    analyse([operation, ...nodes], at) {
      const name = nameOf(operation);
      if (name === "return") throw syntaxError("return is not an operation", operation);
      const parts = nodes.map(analyse);
      return fn(function* (scope) {
        const result = yield* send(name, yield* forEach(parts, (part) => part(scope)), at);
        return result?.refusal ? yield* fail(result.refusal, at) : result;
      });
    },
  },
  handle: {
    usage: "(handle expression ((operation name…) body…)…)",
    min: 2,
    analyse([node, ...nodes]) {
      const body = analyse(node);
      const list = nodes.map((clause) => analyseClause(itemsOf(clause, "((operation name…) body…)", 2)));
      const names = namesOf(list.map((clause) => clause.operation));
      const clauses = new Map(names.map((name, index) => [name, list[index]]));
      const exit = clauses.get("return");
      return (scope) =>
        handle(
          Guest,
          body(scope),
          (value) => (exit ? apply(exit.close(scope), [value], node) : pure(value)),
          {
            perform(h, name, args, at) {
              const clause = clauses.get(name);
              if (!clause) return send(name, args, at);
              if (clause.arity === args.length) {
                return h.control((k) => apply(clause.close(scope), [...args, continuation(k)], at));
              }
              return refuse(arityMessage(name, clause.arity, args));
            },
          },
        );
    },
  },
};

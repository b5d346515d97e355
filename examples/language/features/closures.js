// The core needs no handler: scopes are lexical, and the machine gives deep recursion and tail calls.
import { fn, forEach, pure } from "eff-vm";
import {
  analyse,
  analyseBody,
  analyseProcedure,
  extend,
  itemsOf,
  nameOf,
  namesOf,
  withVariable,
} from "../analyse.js";
import { syntaxError } from "../errors.js";

export const forms = {
  lambda: {
    usage: "(lambda (name…) body…)",
    min: 2,
    analyse([parameters, ...body]) {
      const close = analyseProcedure("the lambda", itemsOf(parameters, "(name…)"), body);
      return (scope) => pure(close(scope));
    },
  },
  let: {
    usage: "(let ((name value)…) body…)",
    min: 2,
    analyse([list, ...nodes]) {
      const bindings = itemsOf(list, "((name value)…)").map((node) => itemsOf(node, "(name value)", 2, 2));
      const names = namesOf(bindings.map(([name]) => name));
      const values = bindings.map(([, value]) => analyse(value));
      const body = analyseBody(nodes);
      return fn(function* (scope) {
        return yield* body(extend(scope, names, yield* forEach(values, (value) => value(scope))));
      });
    },
  },
  if: {
    usage: "(if test then else)",
    min: 3,
    max: 3,
    analyse(nodes) {
      const [test, then, otherwise] = nodes.map(analyse);
      return fn(function* (scope) {
        return yield* ((yield* test(scope)) === false ? otherwise : then)(scope);
      });
    },
  },
  begin: { usage: "(begin body…)", min: 1, analyse: analyseBody },
  "set!": {
    usage: "(set! name value)",
    min: 2,
    max: 2,
    analyse([target, node]) {
      const name = nameOf(target);
      const code = analyse(node);
      return fn(function* (scope) {
        const value = yield* code(scope);
        yield* withVariable(scope, target, (variables) => pure(variables.set(name, value)));
        return value;
      });
    },
  },
  define: {
    usage: "(define name value)",
    min: 0,
    // Branches that shared a scope would overwrite each other's definitions.
    analyse(_nodes, at) {
      throw syntaxError("define belongs at the top level: use let here", at);
    },
  },
};

export function analyseTopLevel(node) {
  if (node.items?.[0]?.name !== "define") return analyse(node);
  const usage = "(define name value) or (define (name name…) body…)";
  const [, target, ...body] = itemsOf(node, usage, 3, node.items[1]?.items ? Infinity : 3);
  const [head, ...parameters] = target.items ? itemsOf(target, "(name name…)", 1) : [target];
  const name = nameOf(head);
  const close = target.items && analyseProcedure(name, parameters, body);
  const code = close ? (scope) => pure(close(scope)) : analyse(body[0]);
  return (scope) => code(scope).map((value) => void scope.variables.set(name, value));
}

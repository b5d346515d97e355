/* Gathers all that is known of each body before any is emitted. */
import * as t from "@babel/types";
import type { Body } from "./bodies.js";
import { findMade } from "./made.js";
import { findOccurrences, type Occurrences } from "./occurrences.js";
import { findPassed, type Passed } from "./passed.js";
import { findSites, type Sites } from "./sites.js";
import { surveyBody, type Survey } from "./survey.js";
import { isMadePerObject } from "./uses.js";
import { placeVariables, type Audience, type Variables } from "./variables.js";
import { baseOf, type Names } from "../names.js";
import { fitsInOperands } from "../syntax.js";

/** The record of a body. */
export interface Plan extends Sites {
  readonly body: Body;
  readonly survey: Survey;
  readonly variables: Variables;
  /** The expressions whose new objects leave the call. */
  readonly passed: ReadonlyMap<t.Node, Passed>;
  /** The name by which the step knows itself. */
  readonly self: t.Identifier;
  readonly params: t.Node[];
  /** Whether it takes `this` and an array, because its arguments do not fit in the operands. */
  readonly isVariadic: boolean;
  /** Whether it is variadic only for its `this`, which a site may then pass after the operands. */
  readonly takesReceiver: boolean;
  readonly hasBoxes: boolean;
  /** Whether its `fn` is made anew for each object that holds it. */
  readonly isMadePerObject: boolean;
  /** A pass decides this. */
  hasLateRoute: boolean;
}

export function planBodies(
  file: t.File,
  bodies: readonly Body[],
  names: Names,
  audience: Audience,
  hasWarnings: boolean,
  allowsReceivers: boolean,
): Plan[] {
  const found = findOccurrences(
    file,
    bodies.map(({ node }) => node),
  );
  const occurrencesIn = ({ node }: Body): Occurrences => found.get(node) ?? new Map();
  const redirected = new Set(
    bodies.flatMap(({ uses }) =>
      uses.flatMap(({ reference, given }) => [reference.node, given?.call ?? []].flat()),
    ),
  );
  // First, because placing the variables of a body renames them, also in the bodies nested in it.
  const sites = bodies.map((body) => findSites(body, occurrencesIn(body), redirected));
  const made = findMade(hasWarnings ? bodies.map(occurrencesIn) : []);
  const passed = hasWarnings ? findPassed(file, bodies, made) : null;
  return bodies.map((body, index) => {
    const { params } = body.node;
    const survey = surveyBody(body, names, audience.isDebug);
    const variables = placeVariables(body, survey, occurrencesIn(body), names, audience, made);
    const hasBoxes = [...variables.byName.values()].some(({ isBoxed }) => isBoxed);
    const needsArray = audience.isDebug || !!survey.usesArguments || !fitsInOperands(params);
    return {
      ...sites[index],
      body,
      survey,
      variables,
      passed: passed?.get(body.node) ?? new Map(),
      self: t.identifier(names.fresh(baseOf(body.name))),
      params,
      isVariadic: survey.usesThis || needsArray,
      takesReceiver: allowsReceivers && survey.usesThis && body.isStrict && !needsArray && !hasBoxes,
      hasBoxes,
      isMadePerObject: body.uses.every(isMadePerObject),
      hasLateRoute: false,
    };
  });
}

/** Whether a call of the body is no more than a call of its step. */
export function isJustItsStep({ isVariadic, hasBoxes }: Plan): boolean {
  return !isVariadic && !hasBoxes;
}

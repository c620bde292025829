/**
 * Regular expressions in time linear in the text. A backtracking engine can take years over `(a+)+b`, and cannot be
 * interrupted. So the built-in engine only checks the syntax and matches single characters, and an automaton does the rest.
 */
import { messageOf, UsageError } from "../runtime/errors.ts";

/** A state with a `test` passes on where that matches; one without, always. */
interface State {
  test?: RegExp;
  consumes?: boolean;
  next: State[];
}

/** Builds the states of a piece of the pattern, given those that follow it. */
type Piece = (next: State) => State;

const MOST_STATES = 2000;

/** For all the texts of one request together: about a second's work. */
const MOST_STEPS = 20_000_000;

const TOKEN =
  /\[(?:\\.|[^\]\\])*\]|\\(?:x[\da-fA-F]{2}|u[\da-fA-F]{4}|.)|\((?:\?<?[:=!]?)?|(?:[*+?]|\{\d+,?\d*\})\??|./gs;
const UNSUPPORTED = /^(\\[1-9kcpP]|\(\?(?!:))/;
const ASSERTION = /^([$^]|\\[bB])$/;

function boundsOf(token: string): [least: number, most: number] | undefined {
  const [, least, comma, most] = /^\{(\d+)(,?)(\d*)\}/.exec(token) ?? [];
  if (least !== undefined) return [Number(least), comma ? Number(most || Infinity) : Number(least)];
  if (token.startsWith("?")) return [0, 1];
  return /^[*+]/.test(token) ? [Number(token.startsWith("+")), Infinity] : undefined;
}

function compile(tokens: string[], flags: string, accept: State, tooCostly: Error): State {
  let [at, states] = [0, 0];
  function state(fields: State): State {
    if (++states > MOST_STATES) throw tooCostly;
    return fields;
  }

  function repeated(piece: Piece, [least, most]: [number, number]): Piece {
    return (next) => {
      let start = state({ next: [next] });
      if (most === Infinity) start.next.push(piece(start));
      else for (let count = least; count < most; count++) start = state({ next: [piece(start), next] });
      for (let count = 0; count < least; count++) start = piece(start);
      return start;
    };
  }

  function single(token: string): Piece {
    const test = new RegExp(token, `${flags}y`);
    return (next) => state({ test, consumes: !ASSERTION.test(token), next: [next] });
  }

  function group(): Piece {
    let sequence: Piece[] = [];
    const choices = [sequence];
    for (let token = tokens[at++]; token !== undefined && token !== ")"; token = tokens[at++]) {
      const bounds = boundsOf(token);
      const last = bounds && sequence.pop();
      if (last) sequence.push(repeated(last, bounds));
      else if (token === "|") {
        sequence = [];
        choices.push(sequence);
      } else sequence.push(token.startsWith("(") ? group() : single(token));
    }
    return (next) => state({ next: choices.map((pieces) => pieces.reduceRight((rest, piece) => piece(rest), next)) });
  }

  return group()(accept);
}

/** Gives a test for texts that hold a match, or the pattern's own text, as `dependabot[bot]` and `app/[id]` do. */
export function patternMatcher(what: string, pattern: string, flags: "" | "i"): (text: string) => boolean {
  const refusal = (problem: string) => new UsageError(`The ${what} pattern "${pattern}" ${problem}`);
  try {
    new RegExp(pattern);
  } catch (error) {
    const cause = messageOf(error).replace("Invalid regular expression: ", "");
    throw refusal(`is not a valid regular expression (${cause}); write .* for any text, and \\ before a literal sign`);
  }
  const tokens = pattern.match(TOKEN) ?? [];
  const unsupported = tokens.find((token) => UNSUPPORTED.test(token));
  if (unsupported) throw refusal(`uses ${unsupported}, which is not supported; do without look-around and references`);
  const tooCostly = refusal("is too costly to match; simplify it");
  const accept: State = { next: [] };
  const start = compile(tokens, flags, accept, tooCostly);
  let steps = 0;

  function matches(text: string): boolean {
    let waiting: State[] = [];
    for (let at = 0; at <= text.length; at++) {
      const reached = new Set(waiting).add(start);
      waiting = [];
      for (const { test, consumes, next } of reached) {
        if (++steps > MOST_STEPS) throw tooCostly;
        if (test) test.lastIndex = at;
        if (test && !test.test(text)) continue;
        if (consumes) waiting.push(...next);
        else for (const following of next) reached.add(following);
      }
      if (reached.has(accept)) return true;
    }
    return false;
  }

  const verdicts = new Map<string, boolean>();
  return (text) => verdicts.getOrInsertComputed(text, () => text.includes(pattern) || matches(text));
}

// The game knows nothing of files. Its one tie to the journal is the loop, which lets old turns be dropped.
import { checkpointLoop, effect, fn } from "eff-vm";

/** `ask` shows a text and gives the reply. It is in flight at any pause, so a restart shows the last text again. */
export const Player = effect("Player", ["ask"]);

const ROOMS = {
  hall: { view: "You are in a hall.", exits: { north: "gate", down: "cellar" } },
  cellar: { view: "You are in a cellar with an earthen floor.", exits: { up: "hall" }, action: "dig" },
  gate: { view: "You are at a locked gate.", exits: { south: "hall" }, action: "knock" },
};

const ask = (text) => Player.ask(text).map((reply) => reply.trim().toLowerCase());

/** Gives why the keeper refuses, or `null`. A restart finds its way back into this call. */
const talkToKeeper = fn(function* (coins) {
  const answer = yield* ask('The keeper asks: "What answers you, but never speaks first?"');
  if (!answer.includes("echo")) return "The keeper shakes her head.";
  const offer = Number(yield* ask('"Right. And how many coins will you give me?"'));
  if (offer > coins) return "You do not have that many.";
  return offer >= 2 ? null : "The keeper wants at least 2.";
});

const playTurn = fn(function* ({ turn, room, coins, news }) {
  const { view, exits, action } = ROOMS[room];
  const choices = Object.keys(exits).concat(action ?? []);
  const command = yield* ask(`[turn ${turn}, coins ${coins}] ${news ?? view} (${choices.join(", ")})`);
  const next = (changes) => ({ done: false, state: { turn: turn + 1, room, coins, ...changes } });

  if (!choices.includes(command)) return next({ news: `You cannot "${command}" here.` });
  if (command === "dig") return next({ coins: coins + 1, news: "You find a coin." });
  if (command !== "knock") return next({ room: exits[command] });
  const refusal = yield* talkToKeeper(coins);
  return refusal
    ? next({ news: refusal })
    : { done: true, value: `The gate opens. You are out in ${turn} turns.` };
});

export const game = checkpointLoop({ turn: 1, room: "hall", coins: 0 }, playTurn);

import { compactJournal, effect, handle, journal, pure, run } from "eff-vm";

export const Player = effect("Player", ["ask"]);

/** Answers up to `turns` questions, and gives the number of the question at which it stops. */
function play(dialogue, past, record, turns) {
  const ask = (h, turn) => (turn < turns ? pure(`reply ${turn}`) : h.abort(turn));
  return run(handle(Player, journal([Player], past, record, dialogue), { ask }));
}

function saved(dialogue, turns, isCompacted) {
  let entries = [];
  const record = (entry) => {
    if (entries.push(entry) > 1000 && isCompacted) entries = compactJournal(entries);
    return pure();
  };
  play(dialogue, [], record, turns);
  return (isCompacted ? compactJournal(entries) : entries).map((entry) => JSON.stringify(entry));
}

function* parsed(lines) {
  for (const line of lines) yield JSON.parse(line);
}

/** A case that plays n turns untimed. It times `loads` loads, each from the lines of JSON to the first new question. */
export const loadingCase =
  ({ dialogue, isCompacted, loads, warmUps }) =>
  (n, _options, clock) => {
    const lines = saved(dialogue, n, isCompacted);
    const load = () => play(dialogue, parsed(lines), pure, 0);
    for (let i = 0; i < warmUps; i++) load();
    let reached;
    clock.start();
    for (let i = 0; i < loads; i++) reached = load();
    return reached;
  };

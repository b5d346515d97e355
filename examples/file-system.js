// A file system in memory. Its State is private, and it fails through an Error effect that the caller handles.
import { effect, error, evalState, fn, gen, intercept, interpret, pure } from "eff-vm";
import { recover, reinterpret, run, state } from "eff-vm";

const Files = effect("Files", ["read", "write", "remove", "list"]);
const FileError = error("FileError");
const Disk = state("Disk");

const contentsOf = (path) =>
  Disk.get().flatMap((disk) =>
    disk.has(path) ? pure(disk.get(path)) : FileError.throw(`no such file: ${path}`),
  );

// The Map is never changed in place, so each branch of a search would have a disk of its own.
const clauses = {
  read: contentsOf,
  write: (path, text) => Disk.modify((disk) => new Map(disk).set(path, text)),
  remove: (path) =>
    contentsOf(path).flatMap(() =>
      Disk.modify((disk) => new Map([...disk].filter(([name]) => name !== path))),
    ),
  list: () => Disk.gets((disk) => [...disk.keys()].sort()),
};

const inMemory = (files, body) =>
  reinterpret(Files, body, (hidden) =>
    evalState(Disk, new Map(Object.entries(files)), interpret(Files, hidden, clauses)),
  );

const refuse = (_h, path) => FileError.throw(`read-only: ${path}`);
const readOnly = (body) => intercept(Files, body, { write: refuse, remove: refuse });

const move = fn(function* (from, to) {
  yield* Files.write(to, yield* Files.read(from));
  yield* Files.remove(from);
});

const archive = (path) =>
  gen(function* () {
    yield* move(path, `old/${path}`);
    return `${(yield* Files.list()).join(", ")}; the copy says "${yield* Files.read(`old/${path}`)}"`;
  });

const files = { "notes.txt": "buy tea", "plan.txt": "rest" };
for (const job of [archive("notes.txt"), archive("diary.txt"), readOnly(archive("notes.txt"))]) {
  console.log(run(recover(FileError, inMemory(files, job), (reason) => pure(`failed, ${reason}`))));
}

/* Storing what is typed into the program in the editor, while other tabs may be typing into it too. */
import { baseOf, keep, newProgram, programNamed, textOf, titleOfVersion, type Program } from "./programs.js";
import { load, save } from "./storage.js";

export class Draft {
  /** The stored text, as this tab last read or wrote it. */
  text: string;

  constructor(public program: Program) {
    this.text = textOf(program);
  }

  /** False for a blank program until it is typed into, and for one that another tab has removed. */
  get isListed(): boolean {
    return programNamed(this.program.name) !== undefined;
  }

  /** What the last Reset took away. */
  get discarded(): string | null {
    return load(`discarded/${this.program.name}`);
  }

  private get isBehind(): boolean {
    return this.isListed && textOf(this.program) !== this.text;
  }

  /** Takes up what has been stored from elsewhere. Gives whether the text has changed. */
  catchUp(): boolean {
    this.program = programNamed(this.program.name) ?? this.program;
    if (!this.isBehind) return false;
    this.text = textOf(this.program);
    return true;
  }

  /** If newer work is stored that this tab has not seen, that stays, and the draft goes on as a copy. */
  write(text: string): "stored" | "copied" | "refused" {
    const isCopied = this.isBehind;
    if (isCopied) {
      const title = titleOfVersion(this.program, "from another tab");
      this.program = newProgram({ title, source: this.program.source, base: baseOf(this.program) });
    }
    const { name, source, isOwn } = this.program;
    this.text = text;
    const hasRecord = !isOwn || keep(this.program);
    const hasText = save(`edit/${name}`, text === source ? null : text);
    if (!hasRecord || !hasText) return "refused";
    return isCopied ? "copied" : "stored";
  }

  /** Before a Reset. Gives whether the way back will outlast a reload. */
  setAside(): boolean {
    return save(`discarded/${this.program.name}`, this.text);
  }
}

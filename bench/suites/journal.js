import { growthSection, sectionedSuite } from "../harness/sections.js";
import { growth } from "../journal/index.js";

export const journalSuite = sectionedSuite({
  name: "journal",
  about: "how long a saved dialogue takes to load, with checkpoints and without",
  sections: [growthSection(growth)],
});

const { reporters } = require("mocha");

/** Mocha's dots and failures, and then one plain line for whatever reads the log. */
module.exports = class SummaryReporter extends reporters.Dot {
  epilogue() {
    super.epilogue();
    console.log(`${this.stats.passes} passed, ${this.stats.failures} failed`);
  }
};

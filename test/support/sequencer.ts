import { statSync } from "node:fs";
import { BaseSequencer, type TestSpecification } from "vitest/node";

/** The files that take over a minute, longest first. One that started late would keep the run going alone. */
const LONGEST = [
  "test/access/sign-in.test.ts",
  "test/tasks/edits.test.ts",
  "test/channels/channels.test.ts",
  "test/history/history.test.ts",
  "services/notifier/src/delivery/deliver.test.ts",
  "test/problems/problems.test.ts",
  "test/runs/overlap-and-retries.test.ts",
  "test/problems/endings.test.ts",
  "test/alerts/alerts.test.ts",
  "test/problems/silence.test.ts",
  "test/cli/client.test.ts",
  "test/status/start-up.test.ts",
  "test/summaries/summaries.test.ts",
  "test/ssh/failures.test.ts",
  "services/notifier/src/summaries/last-word.test.ts",
];

/** Starts the longest files, then the other whole-system tests, then the unit tests. Size stands in for length. */
export class LongestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]) {
    const rank = ({ moduleId }: TestSpecification) => {
      const path = moduleId.slice(this.ctx.config.root.length + 1);
      if (LONGEST.includes(path)) return LONGEST.indexOf(path);
      return LONGEST.length + (path.startsWith("test/") ? 0 : 1);
    };
    const size = ({ moduleId }: TestSpecification) => statSync(moduleId).size;
    return files.toSorted((a, b) => rank(a) - rank(b) || size(b) - size(a));
  }
}

import { z } from "zod";
import { startBelfry } from "../contenders/belfry.ts";
import { compare } from "../figures.ts";
import { size } from "../size.ts";
import { type Stage, until } from "../stage.ts";

export async function workers(stage: Stage): Promise<void> {
  console.log("Runs a second of a script that sleeps 0.5 s, on workers that each run four at a time");
  const sleeper = (pool: string) => ({ frequency: "manual", command: "sleep 0.5", overlap: "allow", pool });
  const belfry = await startBelfry(stage, { one: sleeper("one"), eight: sleeper("eight") });
  const many = size(8, 1);
  for (const pool of ["one", ...Array(many).fill("eight")]) belfry.addWorker(["--pool", pool]);
  await until(
    "the workers",
    async () => z.object({ count: z.number() }).parse(await belfry.call("/workers")).count === many + 2,
  );
  await compare(3, "/s", {
    "one worker": () => belfry.runMany(size(80, 4), () => "one"),
    "eight workers": () => belfry.runMany(size(640, 4), () => "eight"),
  });
}

import { scryptSync } from "node:crypto";

/** Stands for where notifications go and as whom. It is stored on the bus and may cover a password, so it is slow to guess at. */
export const destinationOf = (settings: string) =>
  scryptSync(settings, "belfry destination", 12).toString("hex");

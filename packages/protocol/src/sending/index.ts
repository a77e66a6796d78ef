export { LEAST_DELAY_S } from "./delay.ts";
export * from "./extras.ts";
export { fileNameOf, sentFileSchema } from "./file.ts";
export * from "./request.ts";

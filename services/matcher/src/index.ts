export { matcher } from "./matcher.ts";

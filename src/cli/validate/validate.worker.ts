export { checkFiles as default } from "./check-files.js";

import { mapping } from "./shapes.js";
import { checkedText, refuse, text, wholeNumber } from "./values.js";

const token = checkedText(
  (typed) =>
    /^[!-~]+( +[!-~]+)*$/.test(typed) || refuse("It travels in a header, so use ASCII, with no space at either end."),
);

export const adminKeys = {
  admin: mapping({
    token: token.describe("Whoever has it can do everything."),
    host: text.optional().describe("Default 127.0.0.1."),
    port: wholeNumber(0, 65535).optional().describe("Default 8021."),
  }).describe("The HTTP API, metrics and dashboard."),
};

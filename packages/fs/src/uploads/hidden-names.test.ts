import { expect, test } from "vitest";
import { draftName, heldName, hiddenStem, partName } from "./hidden-names.js";
import { isMarked, markedTime } from "./unconfirmed-mark.js";

test("a part's names are those that released versions have stored", () => {
  const stem = ".hawser-af91fcb04e63913f23f3f9a4237c0d80";
  const names = [partName, draftName, heldName].map((name) => name(hiddenStem("video.mp4", "ada")));
  expect(names).toEqual([`${stem}.part`, `${stem}.0`, `${stem}.held`]);
});

test("the mark of an unconfirmed file is 1,729 microseconds, and never in the future", () => {
  const second = Date.UTC(2030, 0, 1);
  expect([1.728, 1.729, 1.7295, 1.73, 0].map((part) => isMarked(second + part))).toEqual([
    false,
    true,
    true,
    false,
    false,
  ]);
  expect([second + 1, second + 999].map((now) => Math.floor(markedTime(now)))).toEqual([second - 999, second + 1]);
});

// On paper nobody can point at a bar to read its name. A name that does not fit its bar hangs under it as a tag.

/**
 * @import { Part } from "chart/part.js"
 * @import { Job, Stretch } from "chart/plan.js"
 */

/** The height of a line of tags, and how many lines a lane may have. */
export const TAG_LINE = 17, MAX_TAG_LINES = 5;
const LONGEST_TAG = 240;

/**
 * Gives each name that needs one a tag on the first line that is free, from left to right.
 * @param {Part} part
 * @param {{job: Job, stretch: Stretch}[]} bars
 * @returns {{lines: number, missing: number, draw: (top: number) => void}} missing counts the names that found no room
 */
export function placeTags(part, bars) {
  /** @type {{text: string, x: number, left: number, width: number, line: number}[]} */
  const tags = [];
  /** @type {number[]} how far each line is taken */
  const ends = [];
  let missing = 0;
  for (const { job, stretch } of bars) {
    const from = part.x(stretch.left), to = part.x(stretch.right);
    if (to - from >= Math.max(part.ruler.width(job.name) + 6, 10)) continue;
    const text = part.ruler.shorten(job.name, LONGEST_TAG), width = part.ruler.width(text);
    const x = from + Math.min((to - from) / 2, 4), left = Math.min(x + 3, part.scene.width - width);
    let line = ends.findIndex((end) => end <= left - 3);
    if (line < 0) line = ends.length;
    if (line === MAX_TAG_LINES) {
      missing++;
      continue;
    }
    ends[line] = left + width + 8;
    tags.push({ text, x, left, width, line });
  }
  const draw = (/** @type {number} */ top) => {
    part.path("tie", tags.map(({ x, left, line }) => `M${x} ${top}v${TAG_LINE * line + (left > x ? TAG_LINE : 4)}`).join(""));
    for (const { text, left, width, line } of tags) {
      part.box("paper", left - 1, top + TAG_LINE * line + 4, width + 2, TAG_LINE - 2); // hides the ties of lower tags
      part.label("tag", left, top + TAG_LINE * (line + 1) - 1, text);
    }
  };
  return { lines: ends.length, missing, draw };
}

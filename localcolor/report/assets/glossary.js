// Explains the technical words of a text where that text appears.

/**
 * The run's terms that occur in `text`, also as plurals, each with what it means.
 * @param {Run} run
 * @param {string} text
 */
function glossaryFor(run, text) {
  const words = ` ${text.match(/[\p{L}-]+/gu)?.join(" ")} `;
  /** @param {[string, string]} entry */
  const occurs = ([term]) =>
    term.length === 1 // A symbol, whose case matters.
      ? words.includes(` ${term} `)
      : ["", "s", "es"].some((end) =>
          words.toLowerCase().includes(` ${term.toLowerCase()}${end} `),
        );
  return definitions("Words used here", Object.entries(run.terms).filter(occurs));
}

/** @param {Frame} frame */
function kindsExplained({ samples }) {
  const meanings = new Map(
    samples.filter(({ meaning }) => meaning).map((x) => [x.kind, x.meaning]),
  );
  return definitions("What the messages carry", [...meanings]);
}

/**
 * @param {string} title
 * @param {[term: string, meaning: string][]} entries
 */
function definitions(title, entries) {
  const items = entries.flatMap(([term, meaning]) => [
    element("dt", {}, term),
    element("dd", {}, meaning),
  ]);
  return items.length ? section(title, element("dl", { className: "terms" }, ...items)) : [];
}

/**
 * For a vertex whose story a page in aggregate does not hold.
 * @param {string} label
 */
function inspectHint(label) {
  const word = /^[\w.:+-]+$/.test(label) ? label : `'${label.replaceAll("'", "'\\''")}'`;
  return [
    paragraph("This page names only leaders. With the run's log as LOG, this tells any story:"),
    element("code", {}, `localcolor inspect LOG --vertex ${word}`),
  ];
}

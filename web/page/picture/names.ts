// Shortening long names, so that no two come to look alike.

const LONGEST_NAME = 40;
const END = 9;

function withoutMiddle(letters: string[]): string {
  const half = LONGEST_NAME / 2;
  return `${letters.slice(0, half - 1).join("")}…${letters.slice(-half).join("")}`;
}

/** Keeps both ends of each name, and the place where the names first differ. */
function aroundDifference(names: string[][]): string[] {
  const [first = []] = names;
  const differs = first.findIndex((letter, at) => names.some((other) => other[at] !== letter));
  const from = Math.max(END, (differs < 0 ? first.length : differs) - END);
  const parts = (letters: string[]) => [
    letters.slice(0, END),
    letters.slice(from, from + 2 * END),
    letters.slice(-END),
  ];
  return names.map((letters) =>
    parts(letters)
      .map((part) => part.join(""))
      .join("…"),
  );
}

function groupsBy<Item>(items: Item[], keyOf: (item: Item) => string): Item[][] {
  const groups = new Map<string, Item[]>();
  for (const item of items) groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]);
  return [...groups.values()];
}

/** What to show for each of the names. */
export function shortNames(names: string[]): Map<string, string> {
  const shown = new Map(names.map((name) => [name, name]));
  const long = [...shown.keys()].filter((name) => [...name].length > LONGEST_NAME);

  for (const alike of groupsBy(long, (name) => withoutMiddle([...name]))) {
    const letters = alike.map((name) => [...name]);
    const short = alike.length > 1 ? aroundDifference(letters) : letters.map(withoutMiddle);
    for (const [index, name] of alike.entries()) shown.set(name, short[index] ?? name);
  }

  // Names that differ in several far places stay whole.
  const stillAlike = groupsBy([...shown], ([, short]) => short).filter((group) => group.length > 1);
  for (const [name] of stillAlike.flat()) shown.set(name, name);
  return shown;
}

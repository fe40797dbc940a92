/** Stops from letters: "A B+ C- D". A plus is boarding only, and a minus is alighting only. */
export function stopsOf(text) {
  return text.split(" ").map((word) => {
    const name = word.replace(/[+-]$/, "");
    return {
      station: name,
      name,
      code: null,
      km: null,
      boarding: !word.endsWith("-"),
      alighting: !word.endsWith("+"),
    };
  });
}

export const PAPER_TRAIN = {
  stops: stopsOf("Shanghai Nanjing Jinan Beijing"),
  seats: [1000, 1000, 1000],
  demand: [450, 200, 450, 100, 800, 500],
  fares: [null, null, null, null, null, null],
};

/** What becomes of demand, in the colours that every picture gives it. */
export const OUTCOMES = [
  { key: "carried", name: "With a seat", colour: "var(--accent)" },
  { key: "couldMove", name: "Could move", colour: "light-dark(#e09112, #f0c567)" },
  { key: "leftBehind", name: "Left behind", colour: "light-dark(#b3261e, #ff7a6e)" },
] as const;

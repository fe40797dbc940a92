import type { Field } from "../fields";
import { plainWords } from "../values/vocabulary";

export interface Scale {
  factor: number;
  /** The unit that the header names. */
  unit: string;
}

const SCALES: [Field, RegExp, Scale][] = [
  ["km", /\b(mi|miles?|mileage|meilen|millas)\b|英里/, { factor: 1.609344, unit: "miles" }],
  ["km", /\b(m|metres?|meters?|metern|metros)\b/, { factor: 0.001, unit: "metres" }],
  ["fare", /\b(cents?|centimes|centimos|pence)\b/, { factor: 0.01, unit: "hundredths" }],
  [
    "passengers",
    /\b(000s?|1000s|thousands?|milliers|tsd|tausend|miles de|(pasajeros|viajeros|en) miles)\b|千人/,
    { factor: 1000, unit: "thousands" },
  ],
  ["passengers", /万人/, { factor: 10_000, unit: "tens of thousands" }],
];

/** For a header such as "Distance (miles)", whose figures are not in the field's own unit. */
export function scaleOf(field: Field, header: string): Scale | undefined {
  return SCALES.find(([scaled, words]) => scaled === field && words.test(plainWords(header)))?.[2];
}

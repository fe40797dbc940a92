import { basename } from "node:path";
import type { TableKind } from "../fields";
import type { Row } from "../table/table";
import { looksLikeDate } from "../values/dates";
import type { Meaning } from "../values/languages/language";
import { isWordFor, plainWords } from "../values/vocabulary";
import { profileColumns } from "../table/column-profile";
import { findHeader, withoutTitles } from "./find-header";
import { findMatrix } from "./find-matrix";
import { headerMeans } from "./header-names";

const FARE_WORDS = /\b(fares?|prices?|tarif\w*|prix|\w*preis\w*|precios?)\b|票价/;
const SEAT_WORDS = /\b(seats?|capacity|places|sitzplatze|plazas)\b|定员/;
const COACH_WORDS = /\b(coach(es)?|consists?|carriages|voitures|wagenreihung)\b|编组/;

function kindByHeader(sample: readonly Row[], fileName: string): TableKind | undefined {
  const matrix = findMatrix(sample);
  if (matrix) {
    const titles = sample
      .filter(({ line }) => line <= matrix.header.line)
      .flatMap(({ cells }) => cells.slice(0, 8));
    return FARE_WORDS.test(plainWords([basename(fileName), ...titles].join(" "))) ? "fares" : "demand";
  }
  const header = findHeader(sample);
  const first = sample.find(({ line }) => header && line > header.line)?.cells ?? [];
  // "From" and "To" over dates are a range, not a pair.
  const headers = (header?.cells ?? []).map((name, column) =>
    looksLikeDate(first[column] ?? "") && (isWordFor("rangeStart", name) || isWordFor("rangeEnd", name))
      ? "date"
      : name,
  );
  const has = (...meanings: Meaning[]): boolean => headers.some((header) => headerMeans(header, ...meanings));
  const isDated = has("date") || headers.some(looksLikeDate);
  if (has("coach") && has("seats") && !isDated && !has("passengers", "ticket_id", "station"))
    return "coaches";
  // A list of stops has "Boarding" and "Alighting", or "Departure" and "Arrival", beside its stations.
  if (
    has("origin", "origin_code") &&
    has("destination", "destination_code") &&
    !headers.some((header) => headerMeans(header, "station") && !/^(name|nom|nombre)$/i.test(header))
  ) {
    if (has("passengers", "ticket_id", "booking_date")) return "demand";
    return (has("fare") && !isDated) || FARE_WORDS.test(plainWords(basename(fileName))) ? "fares" : "demand";
  }
  if (has("station", "code")) return has("alias") ? "stations" : "stops";
  if (has("seats") && has("train", "class") && !has("origin", "destination")) return "seats";
  return isDated && (has("seats") || (has("train") && headers.some(looksLikeDate))) ? "seats" : undefined;
}

export function holdsKnownTable(sample: readonly Row[]): boolean {
  return kindByHeader(sample, "") !== undefined;
}

/** What a table most likely is, from its headers, else from its name and what its columns hold. */
export function guessKind(sample: readonly Row[], fileName: string): TableKind {
  const known = kindByHeader(sample, fileName);
  if (known) return known;
  const name = plainWords(basename(fileName));
  const rows = withoutTitles(sample);
  const profiles = profileColumns(rows, rows[0]?.cells.length ?? 0);
  const texts = profiles.filter(({ content }) => content === "text").map(({ values }) => new Set(values));
  const hasPairs = texts.some(
    (values, index) => index > 0 && [...values].some((value) => texts[index - 1]!.has(value)),
  );
  if (profiles.some(({ content }) => content === "date"))
    return !hasPairs && (texts.length < 2 || SEAT_WORDS.test(name)) ? "seats" : "demand";
  if (FARE_WORDS.test(name)) return "fares";
  if (COACH_WORDS.test(name)) return "coaches";
  return hasPairs ? "demand" : "stops";
}

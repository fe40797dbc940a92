import { entryOf } from "@/lib/collections";
import { InputError, questionError, type Question } from "@/lib/errors";
import { describeFormerName, nameIndex } from "@/lib/rail/network/former-names";
import { nameKey } from "@/lib/rail/network/name-key";
import { reverseName, type TrainSpec } from "@/lib/rail/network/train";
import { listed, quoted } from "@/lib/text";
import type { Field } from "../fields";
import type { MatchOptions } from "../read-options";
import type { Ledger } from "../records/ledger";
import { memoize } from "../records/memoize";
import type { TableRecord } from "../records/table-record";
import { prefixed } from "./prefixed";
import { RouteLookup } from "./route-lookup";
import { stationQuestion, type StationBook } from "./station-book";

/** A ticket of a known train. Both are indexes. */
export interface TicketMatch {
  train: number;
  ticket: number;
}

export const SKIP_UNKNOWN: Question = {
  text: "Rows of stations, trains or classes that are not known can be left out. They are counted and reported.",
  flag: "--skip-unknown",
  choices: [{ label: "Leave those rows out", options: { skipUnknown: true } }],
};

const CREATE_TRAINS: Question = {
  text: "Trains that are not known need a stops file, or can be made from the stations in this one, without seats.",
  flag: "--create-missing",
  choices: [{ label: "Create the missing trains", options: { createMissing: true } }],
};

/**
 * Matches records to trains, classes and tickets. Where there is no match it marks the record, as a fault or as
 * set aside with its `passengers`, and gives undefined.
 */
export class TrainMatcher {
  private readonly trainNamed: (name: string) => number | undefined;
  private readonly lookups = new Map<unknown, RouteLookup>();
  private readonly reverses = new Map<number, number | undefined>();
  private readonly keyOf = memoize(nameKey);
  /** The class name that this file uses for a train that has no classes. */
  readonly borrowedClasses = new Map<number, string>();

  constructor(
    readonly trains: readonly TrainSpec[],
    private readonly book: StationBook,
    private readonly ledger: Ledger,
    private readonly options: MatchOptions & { otherTrainsExpected?: boolean; canCreateTrains?: boolean },
  ) {
    const indexOf = nameIndex(trains);
    this.trainNamed = memoize((name) => {
      const train = indexOf(name);
      const current = trains[train ?? -1]?.name ?? name;
      if (nameKey(current) !== nameKey(name)) ledger.notes.add(describeFormerName("train", name, current));
      return train;
    });
    if (options.reverseTrain !== undefined && this.trainNamed(options.reverseTrain) === undefined) {
      throw new InputError(
        `there is no train ${quoted(options.reverseTrain)} to take the opposite direction`,
      );
    }
  }

  train(record: TableRecord, passengers = 0): number | undefined {
    const written = record.filled("train");
    if (record.failed) return undefined;
    const name = this.withPrefix(written);
    const train = written === "" ? this.onlyTrain() : this.trainNamed(name);
    if (train !== undefined) return train;
    if (this.options.otherTrainsExpected) return void record.setAside("unknown-train", passengers);
    if (this.options.canCreateTrains && !this.options.skipUnknown)
      this.ledger.ask("create", () => CREATE_TRAINS);
    return this.unknown(record, "train", `there is no train ${quoted(name)}`, passengers);
  }

  /** The same, but it leaves no mark on a record whose train is not known. */
  knownTrain(record: TableRecord): number | undefined {
    const written = record.raw("train");
    if (written === "") return this.trains.length === 1 ? 0 : undefined;
    return this.trainNamed(this.withPrefix(written));
  }

  private withPrefix(name: string): string {
    return this.options.prefix ? prefixed(name, this.options.prefix) : name;
  }

  private onlyTrain(): number {
    const { trains } = this;
    if (
      trains.length === 1 ||
      (trains.length === 2 && entryOf(this.reverses, 0, () => this.reverseOf(0, true)) === 1)
    )
      return 0;
    const choices = trains.map(({ name }) => ({ label: name, options: { train: name } }));
    throw questionError({
      text: `The file does not name its train. ${trains.length > 0 ? "Which train is it for?" : "Give the train's name."}`,
      flag: "--train NAME, or --column train=NAME",
      choices: choices.length <= 4 ? choices : [],
      others: choices.length <= 4 ? [] : choices,
    });
  }

  classOf(record: TableRecord, train: number, passengers = 0): number | undefined {
    const { name: trainName, classes } = this.trains[train]!;
    const name = record.text("class");
    const key = this.keyOf(name);
    const index = classes.findIndex((known) => this.keyOf(known.name) === key);
    if (index >= 0) return index;
    const renamed = classes.findIndex(({ formerNames }) =>
      formerNames?.some((old) => this.keyOf(old) === key),
    );
    if (renamed >= 0) return renamed;
    if (classes.length === 1 && name === "") return 0;
    const known = listed(classes.map((known) => quoted(known.name)));
    if (name === "")
      return void record.fault(
        "class",
        `no class is given, and train ${trainName} has ${known}. Give one (--class)`,
      );
    if (classes.length > 1 || classes[0]!.name !== "")
      return this.unknown(
        record,
        "class",
        `train ${trainName} has no class ${quoted(name)}, only ${known}`,
        passengers,
      );

    const borrowed = entryOf(this.borrowedClasses, train, () => name);
    if (this.keyOf(borrowed) === key) return 0;
    record.fault(
      "class",
      `train ${trainName} has no classes, but the file has ${quoted(borrowed)} and ${quoted(name)}. Add them to the train, keep one (--class), or add them up (--column class=none)`,
    );
    return undefined;
  }

  ticket(record: TableRecord, train: number, passengers = 0, mayReverse = true): TicketMatch | undefined {
    const route = this.lookupFor(train);
    const origin = this.stationOn(route, train, record, "origin", passengers);
    const destination = this.stationOn(route, train, record, "destination", passengers);
    if (origin === undefined || destination === undefined) return undefined;
    if (origin === destination) return void record.setAside("same-station", passengers);
    const ticket = route.ticketBetween(origin, destination);
    if (ticket >= 0) return { train, ticket };
    if (!route.runsAgainst(origin, destination)) return void record.setAside("closed", passengers);
    const reverse = mayReverse
      ? entryOf(this.reverses, train, () => this.reverseOf(train, !record.has("train")))
      : undefined;
    return reverse === undefined
      ? void record.setAside("opposite", passengers)
      : this.ticket(record, reverse, passengers, false);
  }

  /** The station of a train that one end of a record names. */
  station(record: TableRecord, train: number, end: "origin" | "destination"): string | undefined {
    const route = this.lookupFor(train);
    return route.stations[this.stationOn(route, train, record, end, 0) ?? -1]?.id;
  }

  /** A file that names its trains is believed: its rows move to another only if that is this train's own way back. */
  private reverseOf(train: number, mayInfer: boolean): number | undefined {
    const { name, formerNames = [], stops } = this.trains[train]!;
    const { reverseTrain } = this.options;
    const named = (reverseTrain === undefined ? [name, ...formerNames].map(reverseName) : [reverseTrain])
      .map(this.trainNamed)
      .find((found) => found !== undefined);
    if (named !== undefined || !mayInfer) return named;
    const wayBack = stops
      .map((stop) => stop.station)
      .reverse()
      .join();
    const [only, rival] = this.trains.flatMap((other, index) =>
      index !== train && other.stops.map((stop) => stop.station).join() === wayBack ? [index] : [],
    );
    return rival === undefined ? only : undefined;
  }

  private lookupFor(train: number): RouteLookup {
    const { stops } = this.trains[train]!;
    return this.lookups.get(stops) ?? entryOf(this.lookups, stops, () => new RouteLookup(stops, this.book));
  }

  private stationOn(
    route: RouteLookup,
    train: number,
    record: TableRecord,
    end: "origin" | "destination",
    passengers: number,
  ): number | undefined {
    const code = record.raw(end === "origin" ? "origin_code" : "destination_code");
    const byCode = code === "" ? undefined : route.find(code);
    const places = route.find(record.raw(end));
    if (byCode?.length === 1) {
      if (places.length === 0 || places.includes(byCode[0]!)) return byCode[0];
      const owner = route.stations[byCode[0]!]!.name;
      return void record.fault(
        end,
        `the code ${quoted(code)} belongs to ${quoted(owner)}, not to ${quoted(record.raw(end))}. If the file has its own codes, leave them out (--column ${end}_code=none)`,
      );
    }
    if (places.length === 1) return places[0];

    const name = record.filled(end);
    if (name === "") return undefined;
    const trainName = this.trains[train]!.name;
    const subject = trainName === "" ? "the train" : `train ${trainName}`;
    if (places.length > 1)
      return void record.fault(
        end,
        `${quoted(name)} could be more than one stop of ${subject}. Use its code`,
      );
    if (!this.options.skipUnknown) {
      this.ledger.ask(`station ${name}`, () =>
        stationQuestion(
          `Which stop of ${subject} is ${quoted(name)}?`,
          name,
          route.index.near(name),
          route.stations,
        ),
      );
    }
    return this.unknown(record, end, `${subject} does not call at ${quoted(name)}`, passengers);
  }

  private unknown(record: TableRecord, field: Field, cause: string, passengers: number): undefined {
    if (this.options.skipUnknown)
      return void record.setAside(
        field === "train" || field === "class" ? "unknown-train" : "unknown-station",
        passengers,
      );
    this.ledger.ask("skip", () => SKIP_UNKNOWN);
    record.fault(field, cause);
    return undefined;
  }
}
